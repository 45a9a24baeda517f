using Rulebell.Engine.Book;
using Rulebell.Engine.National;
using Rulebell.Engine.Placement;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Time;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Matching;

/// <summary>How far through the other side an order may trade. It is fixed when the order arrives, for its whole sweep.</summary>
internal struct Reach
{
    private Side side;

    /// <summary>The furthest price that it wants, with any discretion; none for an idle peg.</summary>
    public Price Wanted { get; private set; }

    /// <summary>The furthest price that it may have.</summary>
    public Price Price { get; private set; }

    /// <summary>The rule that keeps <see cref="Price"/> short of <see cref="Wanted"/>, if one does.</summary>
    public Reason Limiter { get; private set; }

    public bool Routes { get; private set; }

    public bool IsCrossed { get; private set; }

    public static Reach Of(Market market, Order order, Clock clock, Placer placer)
    {
        (Side side, RuleSet rules) = (order.Side, clock.Rules);
        Price wanted = placer.Wanted(market, order);
        if (wanted.IsSet && order.Options.Discretion is { } discretion)
            wanted = Price.Higher(side.Forward(wanted, discretion), Price.Min);

        var reach = new Reach { side = side, Wanted = wanted, Price = wanted };
        reach.Routes = order.Options.Route && rules.Routing && (!order.HasRested || order.IsMarket);
        Price far = market.Away.Best.PriceOf(side.Opposite());
        reach.IsCrossed = market.Away.Best != default && market.Nbbo.IsCrossed;

        Price band = market.Bands.Limit(side);
        if (band.IsSet)
            reach.Hold(band, new Reason(Rule.BandLimit, band));
        if (market.ShortSaleBid(side) is { IsSet: true } bid)
            reach.Hold(bid + new Price(1), new Reason(Rule.ShortSaleLimit, bid));
        if (order.IsMarket && clock.IsRegularHours)
            reach.Collar(market, rules);
        if (far.IsSet && !reach.Routes && !(order.IsSweeping && rules.Iso))
            reach.Protect(market, order, clock, placer.Sliding);
        return reach;
    }

    /// <summary>The furthest price at which an order of this side can trade without trading through; none if there is no bound.</summary>
    public static Price ProtectedBound(Market market, Side side, bool crossed, Clock clock)
    {
        Price far = market.Away.Best.PriceOf(side.Opposite());
        if (far.IsNone || !clock.BarsTradeThroughs || crossed && !clock.Rules.CrossedLimit)
            return Price.None;
        return crossed ? Price.Higher(side.Forward(far, Collars.CrossedAllowance(far)), Price.Min) : far;
    }

    public readonly bool Covers(Price price) => side.Reaches(Price, price);

    private void Hold(Price bound, in Reason reason)
    {
        if (side.IsBeyond(Price, bound))
            (Price, Limiter) = (bound, reason);
    }

    private void Collar(Market market, RuleSet rules)
    {
        if (rules.TradingCollar && Collars.Boundary(side, market.LastSaleOrClose, market.Ticks, rules) is { IsSet: true } collar)
            Hold(side.Forward(collar, new Price(-1)), new Reason(Rule.TradingCollar, collar, market.LastSaleOrClose));
        if (rules.MarketCollar && market.Nbbo.PriceOf(side.Opposite()) is { IsSet: true } quote)
        {
            Price furthest = Price.Higher(side.Forward(quote, Collars.MarketAllowance(quote)), Price.Min);
            Hold(furthest, new Reason(Rule.MarketCollar, furthest, quote));
        }
    }

    private void Protect(Market market, Order order, Clock clock, Sliding sliding)
    {
        Price far = market.Away.Best.PriceOf(side.Opposite());
        int venue = market.Away.VenueOfBest(side.Opposite());
        Price bound = ProtectedBound(market, side, IsCrossed, clock);
        Hold(bound, new Reason(IsCrossed ? Rule.CrossedMarket : Rule.TradeThrough, bound, far, venue));

        // Nasdaq adjusts a Post-Only order first, and only then looks at its own book.
        if (clock.BarsLockedMarkets && sliding.IsNasdaqPostOnly(order))
        {
            bool inside = order.Options.Attributable && !sliding.ChoseCancel(order);
            Hold(inside ? side.Forward(far, new Price(-1)) : far, default);
        }
    }
}
