using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;
using Rulebell.Formats.Rulebooks;

namespace Rulebell.Formats.Tests;

public class LibraryTests
{
    [Fact]
    public void A_test_builds_an_exchange_submits_an_order_and_reads_its_events()
    {
        var exchange = new Exchange(Rulebook.Load("bzx").On(new DateOnly(2017, 11, 1)));
        SymbolId abc = exchange.List(new Security("ABC") { Close = 10.00m });
        Timestamp ten = Timestamp.At(10, 0);
        exchange.Apply(Command.Bands(ten, abc, lower: 9.50m, upper: 10.50m));

        MarketEvent[] events = [.. exchange.Apply(Command.New(ten, id: 1, abc, Side.Buy, 100, 10.60m))];

        MarketEvent posted = events.Single(happened => happened.Kind == EventKind.Posted);
        Assert.Equal(10.50m, posted.Ranked.Dollars);
        Assert.Contains("11.18", posted.Rule!.Cite);
    }

    [Fact]
    public void The_manual_shows_that_very_test()
    {
        string source = string.Join(
            '\n', File.ReadLines(Repository.PathOf("tests/Rulebell.Formats.Tests/LibraryTests.cs")).Select(line => line.Trim()));
        string[] pieces = File.ReadAllText(Repository.PathOf("docs/library.md")).Split("```csharp\n");
        Assert.Equal(3, pieces.Length);
        Assert.All(pieces[1..], piece => Assert.Contains(piece.Split("```")[0], source));
    }
}
