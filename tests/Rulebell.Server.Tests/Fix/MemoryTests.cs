using static Rulebell.Tests.FixClient;

namespace Rulebell.Server.Tests.Fix;

/// <summary>Runs alone, since it weighs the whole heap.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public sealed class MemoryTests : FixTest
{
    private const int Pairs = 15_000;

    [Fact]
    public void The_heap_does_not_grow_with_the_day_and_a_forgotten_orders_trade_can_still_be_broken()
    {
        FixClient client = LoggedOn(version: Fix44);
        long[] heap = [.. Enumerable.Range(0, 4).Select(round => Trade(client, round))];

        // Keeping even one short string for each of the last 60,000 orders would take 2 MB.
        Assert.InRange(heap[3] - heap[1], long.MinValue, 1_500_000);
        client = LoggedOn(version: Fix44, next: client.NextOut);
        client.Ask("H", "11=b0|55=ABC|54=1").Has("39=8|58=No live order*");
        client.Ask("D", Order("b0", 1, 100, "10")).Has("103=6");
        Server.Api.Play("bust 1");
        client.Read().Has("150=H|11=b0|19=T1B|32=100|31=10.00|14=0");
    }

    private long Trade(FixClient client, int round)
    {
        using FixClient trader = round == 0 ? client : LoggedOn(version: Fix44, next: client.NextOut);
        for (int number = round * Pairs; number < (round + 1) * Pairs; number++)
            trader.Write(trader.Frame("D", Order($"b{number}", 1, 100, "10")) + trader.Frame("D", Order($"s{number}", 2, 100, "10")));
        trader.Send("5");
        trader.Stream.CopyTo(Stream.Null);

        // The engine remembers five minutes of trades, for its price bands.
        Server.Api.Play($"{11 + round}:00 wait");
        client.NextOut = trader.NextOut;
        return GC.GetTotalMemory(forceFullCollection: true);
    }
}
