using Rulebell.Engine.Messages;

namespace Rulebell.Engine.Tests.Simulation;

internal static class Briefs
{
    /// <summary>An event's main figures on one line, for failure messages and for comparing with expected events.</summary>
    public static string InBrief(this MarketEvent e) => e.Kind switch
    {
        EventKind.Accepted => $"Accepted o{e.Id} {e.Side} {e.Quantity} at {e.Price}",
        EventKind.Posted or EventKind.Repriced or EventKind.Refilled =>
            $"{e.Kind} o{e.Id} {e.Leaves} at {e.Ranked}, {e.Shown} at {e.Displayed}",
        EventKind.Replaced => $"Replaced o{e.Id} {e.Leaves} at {e.Price}",
        EventKind.Cancelled => $"Cancelled o{e.Id} {e.Quantity}, leaves {e.Leaves}",
        EventKind.Trade => $"Trade {e.TradeNumber} {e.Aggressor} {e.Quantity} at {e.Price}, "
            + $"o{e.BuyId} leaves {e.BuyLeaves}, o{e.SellId} leaves {e.SellLeaves}",
        EventKind.Routed or EventKind.AwayTrade or EventKind.Print or EventKind.Auction => $"{e.Kind} {e.Quantity} at {e.Price}",
        EventKind.Bands => $"Bands {e.Lower} to {e.Upper}",
        <= EventKind.Triggered => $"{e.Kind} o{e.Id}",
        _ => $"{e.Kind}",
    } + (e.Rule is { } rule ? $" [{rule.Id}]" : "");
}
