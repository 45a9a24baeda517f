using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;

namespace Rulebell.Research.Agents;

/// <summary>Buys and sells for no reason. Most of its orders rest at or behind the quote for a while; some are hidden, and some take.</summary>
internal sealed class NoiseTrader(Stock stock) : Agent("noise", 0.19 / stock.Pace)
{
    private static readonly OrderOptions Hidden = new() { Hidden = true }, Retail = new() { Retail = true, Route = true };

    private readonly Queue<ulong> resting = new();

    public override void Act(Trader trader)
    {
        (Side side, long size, double urge, double depth) = (trader.DrawSide(), trader.DrawSize(), trader.Draw(), trader.Draw());
        MarketState market = trader.Market;
        if (!market.IsTrading())
            return;
        if (urge < 0.18)
        {
            trader.Take(side, size, stock.HalfSpread, urge < 0.02 ? Retail : null);
            return;
        }

        bool hides = urge > 0.97;
        double near = market.Nbbo.PriceOf(side) is { IsSet: true } quote ? quote.ToDouble() : market.Level() - (side.Sign() * stock.HalfSpread);
        double behind = hides ? 0 : stock.HalfSpread * 12 * depth * depth;
        Price price = trader.Round(side, near - (side.Sign() * behind));
        trader.Keep(resting, trader.Send(side, size, price, options: hides ? trader.IfOffered(Hidden) : null), 30);
    }
}

/// <summary>Knows the value, and trades toward it at a limited rate. While trading is stopped, its orders pile up for the auction.</summary>
internal sealed class InformedTrader(Stock stock) : Agent("informed", 3 / stock.Pace)
{
    private readonly Queue<ulong> gathered = new();

    public override void Act(Trader trader)
    {
        MarketState market = trader.Market;
        double value = trader.Value, gap = value - market.Level();
        Side side = gap > 0 ? Side.Buy : Side.Sell;
        long size = Math.Abs(gap) > 0.01 * value ? 300 : 100;
        if (market.IsGathering())
        {
            trader.Keep(gathered, trader.Send(side, size, trader.Round(side, value - (gap * trader.Draw() / 2))), 500);
        }
        else if (market.IsTrading())
        {
            trader.CancelAll(gathered);
            if (market.Nbbo.PriceOf(side.Opposite()) is { IsSet: true } far && side.Sign() * (value - far.ToDouble()) is > 0 and var edge)
                trader.Take(side, size, edge / 2);
        }
    }
}

/// <summary>Follows a price that has left its recent average, up to a limit, and unwinds once it has stopped moving.</summary>
internal sealed class MomentumTrader(Stock stock) : Agent("momentum", 4 / stock.Pace)
{
    private const long Clip = 200, MostHeld = 4_000;

    private double? average;

    public override void Act(Trader trader)
    {
        MarketState market = trader.Market;
        if (!market.IsTrading())
            return;
        double level = market.Level(), trend = level / (average ??= level) - 1;
        average += (level - average) * 0.1;
        int way = Math.Abs(trend) > 2 * stock.Volatility ? Math.Sign(trend) : -Math.Sign(trader.Position / Clip);
        if (way != 0 && way * trader.Position < MostHeld)
            trader.Take(way > 0 ? Side.Buy : Side.Sell, Clip, 2 * stock.HalfSpread);
    }
}

/// <summary>Holders who guard their shares with stop orders, 2% to 8% below the market.</summary>
internal sealed class StopHolder(Stock stock) : Agent("stop-loss", 20 / stock.Pace)
{
    private readonly Queue<ulong> stops = new();

    public override void Act(Trader trader)
    {
        MarketState market = trader.Market;
        if (!market.IsTrading() || !trader.Rules.OrderTypes)
            return;
        var stop = new OrderOptions { Stop = trader.Round(Side.Buy, market.Level() * (0.98 - (0.06 * trader.Draw()))), Route = true };
        trader.Keep(stops, trader.Send(Side.Sell, 200, null, options: stop), 30);
    }
}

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
        if (!market.IsTrading() || !trader.Rules.OrderTypes || market.Nbbo.Bid < Price.Dollar || market.Nbbo.Ask - market.Nbbo.Bid < step + step)
            return;
        Side side = trader.DrawSide();
        orders.Enqueue(trader.Send(side, 100, side.Forward(market.Nbbo.PriceOf(side), step), options: Improves));
    }
}

/// <summary>Sends orders to the opening, closing and IPO auctions of a security that is listed here.</summary>
internal sealed class AuctionTrader(Stock stock) : Agent("auction", 5 / stock.Pace)
{
    private readonly Queue<ulong> orders = new();

    public override void Act(Trader trader)
    {
        MarketState market = trader.Market;
        if (!market.Security.ListedHere || !trader.Rules.Sessions)
            return;
        var day = new Engine.Time.Schedule(trader.Rules);
        Side side = trader.DrawSide();
        double lean = side.Sign() * (trader.Draw() - 0.4);
        if (market.IsGathering() && market.Security.IssuePrice.IsSet)
            orders.Enqueue(trader.Send(side, 10 * trader.DrawSize(), trader.Round(side, trader.Value * (1 + (0.1 * lean)))));
        else if (market.IsTrading())
            trader.CancelAll(orders);

        bool opens = trader.Now < day.OpenCutOff, closes = trader.Now >= day.LastReopening && trader.Now < day.CloseCutOff;
        if (market.IsTrading() && (opens || closes))
            trader.Send(side, trader.DrawSize(), trader.Round(side, trader.Value * (1 + (0.002 * lean))), opens ? TimeInForce.Loo : TimeInForce.Loc);
    }
}
