namespace Rulebell.Engine.Values;

/// <summary>Where the NBBO stands against the price bands.</summary>
public enum LimitState : byte
{
    /// <summary>Inside them.</summary>
    Normal,

    /// <summary>The best bid is at the upper band, or the best offer at the lower.</summary>
    Limit,

    /// <summary>The best bid is under the lower band, or the best offer over the upper.</summary>
    Straddle,
}
