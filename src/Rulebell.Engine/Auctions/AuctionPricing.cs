using Rulebell.Engine.National;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Auctions;

/// <summary>Each kind of auction's tie-break price and collar. BATS Rule 11.23.</summary>
internal static class AuctionPricing
{
    public static Pricing Of(Market market, AuctionKind kind, RuleSet rules)
    {
        Price midpoint = ValidMidpoint(market.Nbbo);
        Price volumeTieBreak = midpoint.Or(market.LastSaleOrClose);
        bool scheduled = kind is AuctionKind.Open or AuctionKind.Close;
        Price tieBreak = scheduled ? volumeTieBreak : kind == AuctionKind.Ipo ? market.Security.IssuePrice : market.LastSaleOrClose;
        Price centre = kind switch
        {
            AuctionKind.Ipo => market.Security.Kind == SecurityKind.Etp ? tieBreak : Price.None,
            AuctionKind.Halt => Price.None,
            _ => volumeTieBreak,
        };
        Price width = Collars.Tiered(centre).Of(centre);
        bool tieBreakTrades = !market.HasNickelTicks || tieBreak == market.Nbbo.Midpoint;
        var collar = new Bands(centre - width, centre + width);
        return new Pricing(market.Ticks, tieBreak, tieBreakTrades, scheduled && rules.LeastImbalance, collar);
    }

    /// <summary>The reference price of auction information lies within the NBBO, or at the tie-break price if there is none.</summary>
    public static Pricing ForReference(Market market, Pricing auction)
    {
        Quote nbbo = market.Nbbo;
        return nbbo.Midpoint.IsSet
            ? auction with { LeastImbalance = true, Collar = new Bands(nbbo.Bid, nbbo.Ask) }
            : auction with { TieBreakTrades = true, Collar = new Bands(auction.TieBreak, auction.TieBreak) };
    }

    /// <summary>The midpoint counts only if it is within 5% of both sides; 2.5% above $25.00, and 1.5% above $50.00.</summary>
    private static Price ValidMidpoint(Quote nbbo)
    {
        Price midpoint = nbbo.Midpoint;
        var most = new Percent(Collars.Tiered(midpoint).PartsPerMillion / 2);
        return midpoint.IsSet && !most.IsReachedBy(nbbo.Ask - midpoint, midpoint) ? midpoint : Price.None;
    }
}
