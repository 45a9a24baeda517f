using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Checking;

/// <summary>An auction trades the shares that it announces, at one price, and leaves none that could have paired there.</summary>
internal static class AuctionChecks
{
    public static void Begin(SeenMarket market, MarketEvent auction)
    {
        bool scheduled = auction.Auction is AuctionKind.Open or AuctionKind.Close;
        Violation.Unless(
            market.Security.ListedHere && (scheduled ? market.IsTrading : market.Status is TradingStatus.QuoteOnly or TradingStatus.Paused),
            "an auction in the wrong state", market.Status);
        decimal price = auction.Price.Dollars;
        (market.Auction, market.Arrival) = ((price, auction.Quantity, market.National(1).Price), default);
        market.AwaitsIpo = false;
        if (auction.Quantity == 0)
            return;

        long paired = Math.Min(Willing(market, 1, auction), Willing(market, -1, auction));
        Violation.Unless(auction.Quantity >= paired, "an auction left shares that could pair", paired);
        Violation.Unless(market.Pilot < PilotGroup.G1 || market.IsOnTick(price) || price == market.Midpoint(), "a pilot auction off the nickel", price);
        WaitingChecks.NoteSale(market, market.Lot, price);
    }

    public static void Trade(SeenOrder buy, SeenOrder sell, long shares, decimal price)
    {
        SeenMarket market = buy.Market;
        Violation.Unless(price == market.Auction.Price && shares <= market.Auction.Shares, "an auction's trades miss its size", buy);
        market.Auction = market.Auction with { Shares = market.Auction.Shares - shares };
        foreach (SeenOrder order in (SeenOrder[])[buy, sell])
        {
            TradeChecks.WithinLimit(order, price);
            Violation.Unless(shares >= Math.Min(order.Options.Min ?? 0, order.Leaves), "a fill under a resting minimum", order);
        }

        Violation.Unless(
            !sell.IsRestricted || !(price <= market.Auction.Bid) || shares <= sell.Shown,
            "a restricted short sale traded at or below the bid", sell);
    }

    /// <summary>The shares that certainly take part at the price. Orders with conditions, and late ones, are left out.</summary>
    private static long Willing(SeenMarket market, int side, MarketEvent auction) => market.Orders
        .Where(order => order.Sign == side && !order.AwaitsStop && !order.IsRestricted
            && order.Options is { Min: null, RetailImprove: false, Peg: not Peg.Supplemental }
            && (order.Ranked is not null || !order.IsPeg && IsQueuedFor(order.TimeInForce, auction.Auction))
            && !order.Beyond(auction.Price.Dollars, order.Ranked ?? order.Limit))
        .Sum(order => order.Leaves);

    private static bool IsQueuedFor(TimeInForce timeInForce, AuctionKind kind) => timeInForce switch
    {
        TimeInForce.Moo or TimeInForce.Loo => kind is AuctionKind.Open or AuctionKind.Ipo,
        TimeInForce.Moc or TimeInForce.Loc => kind is AuctionKind.Close or AuctionKind.VolatilityClose,
        TimeInForce.Day or TimeInForce.Gtc or TimeInForce.Gtx or TimeInForce.Gtd or TimeInForce.Ioc => true,
        _ => false,
    };
}
