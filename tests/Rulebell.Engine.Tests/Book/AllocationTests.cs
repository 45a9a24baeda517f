using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Book;

public class AllocationTests
{
    private const int Messages = 20_000;
    private static readonly SymbolId Symbol = new(1);

    private static readonly OrderOptions[] Types =
    [
        new(), new() { Member = "A" }, new() { Peg = Peg.Midpoint }, new() { Peg = Peg.Primary }, new() { Hidden = true },
        new() { Show = 100 }, new() { Slide = Slide.Multiple }, new() { PostOnly = true }, new() { Discretion = 0.02m },
    ];

    [Theory]
    [InlineData("plain", EventKind.Trade)]
    [InlineData("bzx", EventKind.Repriced)]
    public void A_warm_exchange_allocates_nothing(string book, EventKind common)
    {
        Exchange exchange = new Flow(book, new DateOnly(2024, 3, 1), [new Security("ABC") { Close = 10m }]).NewExchange();
        (long bytes, int seen) = (0, 0);

        // Each round is ten minutes of the same flow, so the first ones grow every pool and the five-minute tape to size.
        for (int round = 0; round < 4; round++)
        {
            Command[] commands = Round(Timestamp.At(10, round * 10), national: book != "plain");
            (long before, seen) = (GC.GetAllocatedBytesForCurrentThread(), 0);
            foreach (Command command in commands)
            {
                foreach (ref readonly MarketEvent happened in exchange.Apply(command))
                    seen += happened.Kind == common ? 1 : 0;
            }

            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, bytes);
        Assert.InRange(seen, Messages / 20, int.MaxValue);
    }

    private static Command[] Round(Timestamp start, bool national)
    {
        var dice = new Dice(1);
        return [.. Enumerable.Range(0, Messages).Select(at => Next(new Timestamp(start.Nanoseconds + (at * 30_000_000L))))];

        Command Next(Timestamp now)
        {
            (ulong id, decimal price) = ((ulong)dice.Between(1, 300), 10 + (dice.Between(-5, 5) * 0.01m));
            return dice.Between(0, 9) switch
            {
                0 or 1 when national => Command.Away(now, Symbol, "ARCA", new Quote(price - 0.03m, 100, price + 0.03m, 100)),
                2 or 3 => Command.Cancel(now, id),
                4 => Command.ReplaceLeaves(now, id, 200, price),
                _ => Command.New(now, id, Symbol, dice.Pick(Side.Buy, Side.Sell), 300, price, options: national ? dice.Pick(Types) : null),
            };
        }
    }
}
