using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Research.Agents;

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
