namespace Rulebell.Engine.Values;

/// <summary>What Nasdaq does with a repriced order once a better price is open to it.</summary>
public enum AfterEntry : byte
{
    /// <summary>Moves it toward its limit, as on FIX ports.</summary>
    Reprice,

    /// <summary>Leaves it, as OUCH ports may choose.</summary>
    Stay,

    /// <summary>Cancels it, as OUCH ports may choose.</summary>
    Cancel,
}
