using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Book;

public class ShortWayTests
{
    [Theory]
    [InlineData(1_099, EventKind.Accepted)]
    [InlineData(1_100, EventKind.Rejected)]
    public void An_ordinary_order_that_this_book_could_fill_is_still_held_to_price_protection(int cents, EventKind answer)
    {
        Exchange exchange = new Flow("nyse-american", new DateOnly(2018, 3, 1), [new Security("ABC") { Close = 10m }]).NewExchange();
        (Timestamp now, SymbolId symbol) = (Timestamp.At(8, 0), new SymbolId(1));
        exchange.Apply(Command.New(now, 1, symbol, Side.Sell, 100, 10m));
        Assert.Equal(answer, exchange.Apply(Command.New(now, 2, symbol, Side.Buy, 100, cents * 0.01m))[0].Kind);
    }
}
