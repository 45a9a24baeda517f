using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;

namespace Rulebell.Research.Agents;

/// <summary>Offers retail orders the least price improvement that the rules allow.</summary>
internal sealed class Wholesaler(Stock stock) : Agent("wholesaler", 8 / stock.Pace)
{
    private static readonly OrderOptions Improves = new() { RetailImprove = true };

    private readonly Queue<ulong> orders = new();

    public override void Act(Trader trader)
    {
        trader.CancelAll(orders);
        MarketState market = trader.Market;
        Price step = trader.Rules.TickPilot && TickPilot.TradesInNickels(market.Security.Pilot) ? TickPilot.RetailImprovement : 0.001m;
        bool hasRoom = market.Nbbo.Bid >= Price.Dollar && market.Nbbo.Ask - market.Nbbo.Bid >= step + step;
        if (!market.IsTrading() || !trader.Rules.OrderTypes || !hasRoom)
            return;
        Side side = trader.DrawSide();
        orders.Enqueue(trader.Send(side, 100, side.Forward(market.Nbbo.PriceOf(side), step), options: Improves));
    }
}
