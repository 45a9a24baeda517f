using Rulebell.Engine.National;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.National;

public sealed class RecentTradesTests
{
    [Fact]
    public void Old_trades_broken_one_by_one_give_way_to_the_last_that_is_no_longer_kept()
    {
        var trades = new RecentTrades();
        for (int number = 1; number <= 100; number++)
            trades.Add(new Sale(number, Timestamp.At(10, 0), (decimal)number, 100, Eligible: true, Regular: true));
        trades.DropBefore(Timestamp.At(10, 30));

        int last = 100;
        while (trades.Break(last) is not null)
            Assert.Equal(--last, trades.LastSale.Dollars);

        Assert.InRange(last, 1, 99);
        Assert.Equal(0, trades.Count);
    }
}
