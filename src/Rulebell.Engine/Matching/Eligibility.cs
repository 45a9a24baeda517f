using Rulebell.Engine.Book;
using Rulebell.Engine.National;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Time;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Matching;

/// <summary>The tests that decide whether two orders whose prices meet may trade, and at what price.</summary>
internal static class Eligibility
{
    private static readonly Price RetailStep = new(1_000);

    /// <summary>The rule under which a Post Only order takes at a price, or none if it does not.</summary>
    /// <param name="order">The incoming order.</param>
    /// <param name="limit">Its original limit, or its pegged price.</param>
    /// <param name="price">The price that it would get.</param>
    /// <param name="rules">For the fees.</param>
    public static Reason PostOnlyTakes(Order order, Price limit, Price price, RuleSet rules)
    {
        var improvement = new Price(order.Side.Signed(limit) - order.Side.Signed(price));
        if (!rules.NasdaqOrders || order.IsPeg)
        {
            Price cost = rules.TakeFee + rules.AddRebate;
            return price < Price.Dollar || limit < Price.Dollar ? Rule.PostOnlySubDollar
                : improvement >= cost ? new Reason(Rule.PostOnlyTakes, improvement, limit, cost)
                : default(Reason);
        }

        if (limit >= Price.Dollar)
            return improvement >= Price.Cent ? new Reason(Rule.NasdaqPostOnlyTakes, improvement, limit, Price.Cent) : default;
        var fees = new Percent(rules.SubDollarTakeFee.PartsPerMillion + rules.SubDollarAddRebate.PartsPerMillion);
        return fees.IsReachedBy(improvement, price) ? new Reason(Rule.NasdaqPostOnlyTakes, improvement, limit, fees.Of(price)) : default;
    }

    /// <summary>
    /// Hidden interest that a displayed order here locks or crosses trades only half a tick past that order, so that nobody
    /// gets ahead of it at its own price. Below $1.00 there are no half ticks, and in a nickel security only the midpoint is one.
    /// </summary>
    /// <returns>The price of the trade, and the price that the incoming order must reach.</returns>
    public static (Price Trade, Price Needed) PastInternalLock(Market market, Side incoming, Price displayed)
    {
        Price next = market.Ticks.Behind(incoming.Opposite(), displayed);
        Price half = Price.Midpoint(displayed, next);
        return market.HasNickelTicks ? (half == market.Nbbo.Midpoint ? (half, half) : (next, next))
            : half < Price.Dollar ? (displayed, half)
            : (half, half);
    }

    /// <summary>The protected quote that a retail price improvement order betters by enough to trade, or none.</summary>
    public static Price RetailImprovedQuote(Market market, Order resting, Price price)
    {
        Price quote = market.Nbbo.PriceOf(resting.Side);
        Price least = TickPilot.TradesInNickels(market.Pilot) ? TickPilot.RetailImprovement : RetailStep;
        return quote.IsSet && resting.Side.Reaches(price, resting.Side.Forward(quote, least)) ? quote : Price.None;
    }

    /// <summary>Whether the trade-at prohibition binds an incoming order, the block exception apart.</summary>
    public static bool UnderTradeAt(Market market, Order order, in Reach reach, Clock clock) =>
        TickPilot.HasTradeAt(market.Pilot) && clock.IsRegularHours && !reach.IsCrossed && !(order.IsSweeping && order.Options.TradeAtIso);

    public static bool PreventsMatch(Order incoming, Order resting) =>
        incoming.Options.Mtp != Mtp.None && resting.Options.Mtp != Mtp.None && incoming.Options.Member == resting.Options.Member;

    /// <summary>
    /// The shares that each order loses in place of a trade. The incoming order's instruction decides. BATS Rule 11.9(f).
    /// </summary>
    public static (int Incoming, int Resting, Rule Rule) Prevention(Mtp mode, int incoming, Order resting)
    {
        int open = resting.Leaves;
        return mode switch
        {
            Mtp.CancelNewest => (incoming, 0, Rule.MtpCancelNewest),
            Mtp.CancelOldest => (0, open, Rule.MtpCancelOldest),
            Mtp.CancelBoth => (incoming, open, Rule.MtpCancelBoth),
            Mtp.CancelSmallest => (incoming <= open ? incoming : 0, open <= incoming ? open : 0, Rule.MtpCancelSmallest),
            _ when open > incoming && resting.Options.Mtp != Mtp.Decrement => (incoming, open, Rule.MtpDecrementRefused),
            _ => (Math.Min(incoming, open), Math.Min(incoming, open), Rule.MtpDecrement),
        };
    }
}
