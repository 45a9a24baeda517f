using Rulebell.Engine.Book;
using Rulebell.Engine.National;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Placement;

/// <summary>Puts a placed order on the lists through which a change in the market will find it.</summary>
internal static class Watchlists
{
    public static void Enrol(Market market, Order order, Watch watch)
    {
        Await(market, order, watch);
        if (!order.IsPeg)
            return;

        PegList pegs = market.Book[order.Side].Pegs(order.Options.Peg);
        Price reference = Pegs.Reference(market, order.Side, order.Options.Peg);
        pegs.Reference = pegs.Count == 0 || pegs.Reference == reference ? reference : null;
        pegs.CappedFrom = Math.Max(pegs.Count == 0 ? long.MinValue : pegs.CappedFrom, Pegs.CappedFrom(order));
        pegs.Add(order);
    }

    /// <summary>Changes what an order waits for.</summary>
    public static void Await(Market market, Order order, Watch watch)
    {
        BookSide side = market.Book[order.Side];
        OrderList? list = order.Ranked.IsNone ? market.Book.Dormant : watch switch
        {
            Watch.Band => side.Banded,
            Watch.Obstacle => side.Obstructed,
            Watch.Collar => side.Collared,
            _ => null,
        };
        if (list == order.Waiting.List)
            return;
        order.Waiting.List?.Remove(order);
        list?.Add(order);
    }
}
