namespace Rulebell.Engine.Values;

/// <summary>The occasion of an auction.</summary>
public enum AuctionKind : byte
{
    /// <summary>The start of regular hours.</summary>
    Open,

    /// <summary>The end of regular hours.</summary>
    Close,

    /// <summary>The first trade of a new listing.</summary>
    Ipo,

    /// <summary>The end of a halt or pause.</summary>
    Halt,

    /// <summary>The close, in place of a late halt auction.</summary>
    VolatilityClose,
}
