namespace Rulebell.Engine.Values;

/// <summary>Why a quote-only period was extended.</summary>
public enum ExtensionReason : byte
{
    /// <summary>Market orders would be left unmatched.</summary>
    MarketOrders,

    /// <summary>The indicative price moved sharply just before the auction.</summary>
    PriceMove,

    /// <summary>The price would fall outside the reopening collars.</summary>
    Collar,

    /// <summary>The underwriter of an IPO asked for it.</summary>
    Underwriter,

    /// <summary>The exchange has a technical problem.</summary>
    Systems,

    /// <summary>The exchange sees a significant imbalance.</summary>
    Imbalance,
}
