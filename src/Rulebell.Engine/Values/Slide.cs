namespace Rulebell.Engine.Values;

/// <summary>What happens to an order whose display would lock or cross another market.</summary>
public enum Slide : byte
{
    /// <summary>The rulebook's way: once on BZX, repeatedly on Nasdaq.</summary>
    Default,

    /// <summary>Ranked at the locking price, shown a tick behind, and shown at its ranked price once that is allowed.</summary>
    Once,

    /// <summary>Slid again toward its limit each time that it can be.</summary>
    Multiple,

    /// <summary>Ranked and shown a tick behind, and moved to the locking price once that is allowed.</summary>
    Adjust,

    /// <summary>Adjusted again toward its limit each time that it can be.</summary>
    AdjustMultiple,

    /// <summary>Slid once if it would lock; cancelled if it would cross.</summary>
    LockOnly,

    /// <summary>Cancelled, here and wherever else the exchange would reprice it.</summary>
    Cancel,
}
