namespace Rulebell.Tests;

/// <summary>A feed handler: it builds books from ITCH 5.0, and fails on any message that a real one could not follow.</summary>
internal sealed class ItchReader
{
    private readonly Dictionary<long, string> stocks = [];
    private readonly Dictionary<long, Resting> orders = [];
    private long lastReference;
    private long time;

    /// <summary>The shares printed, with each cross counted once.</summary>
    public long Volume { get; private set; }

    /// <summary>A message in words, without its header.</summary>
    public static string Describe(WireMessage message) => message.Describe(message.Type switch
    {
        'S' or 'W' => "t11:1",
        'R' => "t11:8 t19:1 n21:4 t26:1 t31:1 t32:1 t33:1 n34:4 t38:1",
        'H' => "t11:8 t19:1 t21:4",
        'Y' => "t11:8 t19:1",
        'K' => "t11:8 n19:4 t23:1 p24:4",
        'J' => "t11:8 p19:4 p23:4 p27:4 n31:4",
        'A' => "n11:8 t19:1 n20:4 t24:8 p32:4",
        'F' => "n11:8 t19:1 n20:4 t24:8 p32:4 t36:4",
        'E' => "n11:8 n19:4 n23:8",
        'C' => "n11:8 n19:4 n23:8 t31:1 p32:4",
        'X' => "n11:8 n19:4",
        'D' or 'B' => "n11:8",
        'U' => "n11:8 n19:8 n27:4 p31:4",
        'P' => "n11:8 t19:1 n20:4 t24:8 p32:4 n36:8",
        'Q' => "n11:8 t19:8 p27:4 t39:1",
        _ => "n11:8 n19:8 t27:1 t28:8 p36:4 p40:4 p44:4 t48:1 t49:1",
    });

    /// <summary>A security's orders: bids, then offers, by price and then time.</summary>
    public IEnumerable<Resting> Book(string stock) => orders.Values.Where(order => order.Stock == stock)
        .OrderBy(order => (order.Side, order.Side == 'B' ? -order.Price : order.Price, order.Reference));

    public void Read(WireMessage message)
    {
        if (message.Type == 'S' && message.Letter(11) == 'O')
        {
            Assert.Empty(orders);
            (time, lastReference) = (0, 0);
        }

        Assert.True(message.Number(5, 6) >= time, $"Time runs backwards at {Describe(message)}");
        time = message.Number(5, 6);
        switch (message.Type)
        {
            case 'R':
                stocks[message.Number(1, 2)] = message.Text(11, 8);
                break;
            case 'A' or 'F':
                Assert.Equal(stocks[message.Number(1, 2)], message.Text(24, 8));
                string member = message.Type == 'F' ? message.Text(36, 4) : null;
                Add(new Resting(message.Number(11, 8), message.Text(24, 8), message.Letter(19), message.Price(32), message.Number(20, 4),
                    member));
                break;
            case 'U':
                Add(Take(message) with { Reference = message.Number(19, 8), Shares = message.Number(27, 4), Price = message.Price(31) });
                break;
            case 'D':
                Take(message);
                break;
            case 'E' or 'C' or 'X':
                Resting order = Take(message);
                Assert.InRange(message.Number(19, 4), 1, order.Shares);
                if (order.Shares > message.Number(19, 4))
                    orders.Add(order.Reference, order with { Shares = order.Shares - message.Number(19, 4) });
                break;
        }

        Volume += message.Type switch
        {
            'E' => message.Number(19, 4),
            'C' when message.Letter(31) == 'Y' => message.Number(19, 4),
            'P' => message.Number(20, 4),
            'Q' => message.Number(11, 8),
            _ => 0,
        };
    }

    private Resting Take(WireMessage message)
    {
        Assert.True(orders.Remove(message.Number(11, 8), out Resting order), $"No such order: {Describe(message)}");
        Assert.Equal(order.Stock, stocks[message.Number(1, 2)]);
        return order;
    }

    private void Add(Resting order)
    {
        Assert.Equal(++lastReference, order.Reference);
        Assert.True(order is { Shares: > 0, Price: > 0 });
        Assert.DoesNotContain(orders.Values, other =>
            other.Stock == order.Stock && other.Side != order.Side
                && (order.Side == 'B' ? order.Price >= other.Price : order.Price <= other.Price));
        orders.Add(order.Reference, order);
    }

    public sealed record Resting(long Reference, string Stock, char Side, decimal Price, long Shares, string Member);
}
