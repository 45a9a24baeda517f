namespace Rulebell.Engine.Values;

/// <summary>Whether a security trades.</summary>
public enum TradingStatus : byte
{
    /// <summary>Outside all sessions, or not yet listed.</summary>
    Closed,

    /// <summary>Continuous trading.</summary>
    Trading,

    /// <summary>A volatility pause.</summary>
    Paused,

    /// <summary>A regulatory or market-wide halt.</summary>
    Halted,

    /// <summary>Orders gather for an auction.</summary>
    QuoteOnly,
}
