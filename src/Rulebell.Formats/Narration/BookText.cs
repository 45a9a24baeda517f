using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;

namespace Rulebell.Formats.Narration;

/// <summary>The books of an exchange as they stand, as price ladders.</summary>
internal static class BookText
{
    private const int MostLevels = 20;
    private const int MostIds = 6;

    public static void Write(TextWriter output, Exchange exchange, Func<ulong, string> idOf)
    {
        bool any = false;
        for (var symbol = new SymbolId(1); symbol.Number <= exchange.SymbolCount; symbol = new SymbolId(symbol.Number + 1))
        {
            if (exchange.OrdersOf(symbol) is not [_, ..] orders)
                continue;
            any = true;
            MarketState state = exchange.StateOf(symbol);
            output.WriteLine();
            output.WriteLine(Wording.Printable($"Book of {state.Security.Symbol} at {exchange.Now.ToShortString()}: {Summary(state)}"));
            WriteLadder(output, exchange, symbol, orders, idOf);
            if (orders.Where(order => order.Ranked.IsNone).ToArray() is [_, ..] waiting)
                output.WriteLine(Wording.Printable($"  Waiting off the book: {Ids(waiting, idOf)}"));
        }

        if (!any)
            output.WriteLine($"\nBook at {exchange.Now.ToShortString()}: no orders");
    }

    private static string Summary(MarketState state) => state.Status.Word()
        + (state.LastSale.IsSet ? $", last sale {state.LastSale}" : "")
        + (state.UpperBand.IsSet ? $", bands {state.LowerBand} to {state.UpperBand}" : "")
        + (state.LimitState == LimitState.Normal ? "" : $", {state.LimitState.Word()} state")
        + (state.Restricted ? ", short sales restricted" : "");

    private static void WriteLadder(
        TextWriter output, Exchange exchange, SymbolId symbol, IReadOnlyList<OrderState> orders, Func<ulong, string> idOf)
    {
        if (orders.All(order => order.Ranked.IsNone))
            return;
        var at = orders.ToLookup(order => (order.Side.IsBuy(), order.Displayed.Or(order.Ranked)));
        var ladder = new TextTable("Side", ">Price", ">Shown", ">Hidden", "Orders");
        foreach (Side side in new[] { Side.Sell, Side.Buy })
        {
            IReadOnlyList<BookLevel> levels = exchange.Depth(symbol, side);
            string label = side.IsBuy() ? "bid" : "ask";
            List<string?[]> rows =
            [
                .. levels.Take(MostLevels).Select(level => new[]
                {
                    label, $"{level.Price}", $"{level.Shown:#}", $"{level.Hidden:#}", Ids([.. at[(side.IsBuy(), level.Price)]], idOf),
                }),
            ];
            if (levels.Count > MostLevels)
                rows.Add([label, "...", null, null, Wording.Count(levels.Count - MostLevels, "more price")]);
            if (!side.IsBuy())
                rows.Reverse();
            rows.ForEach(row => ladder.Add(row));
        }

        ladder.WriteTo(output, "  ");
    }

    private static string Ids(OrderState[] orders, Func<ulong, string> idOf) =>
        string.Join(' ', orders.Take(MostIds).Select(order => idOf(order.Id)))
        + (orders.Length > MostIds ? $" and {orders.Length - MostIds} more" : "");
}
