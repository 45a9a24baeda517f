using Rulebell.Engine.Values;

namespace Rulebell.Engine.Messages;

/// <summary>One security's market as it stands now.</summary>
public readonly record struct MarketState
{
    /// <summary>The security, with its close, pilot group and issue price as they stand today.</summary>
    public Security Security { get; internal init; }

    /// <summary>Whether it trades.</summary>
    public TradingStatus Status { get; internal init; }

    /// <summary>Where the NBBO stands against the bands.</summary>
    public LimitState LimitState { get; internal init; }

    /// <summary>Whether the short-sale restriction is on.</summary>
    public bool Restricted { get; internal init; }

    /// <summary>This book's best displayed round lots.</summary>
    public Quote Quote { get; internal init; }

    /// <summary>The national best bid and offer.</summary>
    public Quote Nbbo { get; internal init; }

    /// <summary>Today's last eligible trade on any market, or none.</summary>
    public Price LastSale { get; internal init; }

    /// <summary>The lower price band, or none.</summary>
    public Price LowerBand { get; internal init; }

    /// <summary>The upper price band, or none.</summary>
    public Price UpperBand { get; internal init; }

    /// <summary>The price step at $1.00 and above.</summary>
    public Price Tick { get; internal init; }

    /// <summary>The shares in a round lot.</summary>
    public int Lot { get; internal init; }

    /// <summary>When the IPO or halt auction is due, leaving out any random delay; null outside a quote-only period.</summary>
    public Timestamp? AuctionDue { get; internal init; }
}
