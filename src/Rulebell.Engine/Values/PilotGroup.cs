namespace Rulebell.Engine.Values;

/// <summary>A security's group in the Tick Size Pilot.</summary>
public enum PilotGroup : byte
{
    /// <summary>Not in the pilot.</summary>
    None,

    /// <summary>The control group.</summary>
    C,

    /// <summary>Quotes in nickels.</summary>
    G1,

    /// <summary>Quotes and trades in nickels.</summary>
    G2,

    /// <summary>As group two, with the trade-at prohibition.</summary>
    G3,
}
