using Rulebell.Engine.National;
using Rulebell.Engine.Values;
using Rulebell.Research.Measures;

namespace Rulebell.Research.Flows;

/// <summary>Moves a price that the tick forbids away from the market: a bid down, and an offer up.</summary>
internal static class Rounding
{
    public static Price Fit(this Meter meter, SymbolId symbol, Side side, Price price, Timestamp now)
    {
        Ticks ticks = meter.Exchange.TicksOf(symbol);
        if (!price.IsInRange || ticks.Allows(price))
            return price;
        meter.Note(Sum.Rounded, now);
        return ticks.Passive(side, price);
    }
}
