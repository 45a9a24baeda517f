namespace Rulebell.Tapes;

/// <summary>
/// An endless seeded tape from a naive price-time market that shares no code with the engine. As on Nasdaq, nearly half of the
/// rows are adds, about one in twenty is an execution, and most cancels are of recent orders.
/// </summary>
internal sealed class SyntheticMarket(int seed, int symbols)
{
    private const int Cent = 100, Middle = 1_000_000;

    /// <summary>Each side of each symbol hovers around this many orders.</summary>
    private readonly int depth = Math.Clamp(50_000 / symbols, 10, 250);
    private readonly List<Row>[] sides = [.. Enumerable.Range(0, 2 * symbols).Select(_ => new List<Row>())];
    private readonly Random random = new(seed);

    public IEnumerable<Row> Rows()
    {
        for (long time = 34_200_000_000_000, id = 1_000; ; time += random.Next(1, 100_000))
        {
            int book = random.Next(sides.Length);
            List<Row> orders = sides[book];
            if (orders.Count == 0 || random.Next(2 * depth) >= orders.Count)
            {
                bool buys = book % 2 == 0;
                int price = Middle + ((buys ? -Cent : Cent) * random.Next(1, 50));
                orders.Add(new Row(time, RowKind.Add, book / 2, id += random.Next(1, 40), buys, 100 * random.Next(1, 6), price));
                yield return orders[^1];
            }
            else
            {
                yield return Take(orders) with { Nanoseconds = time };
            }
        }
    }

    private Row Take(List<Row> orders)
    {
        RowKind kind = random.Next(100) switch { < 10 => RowKind.Execute, < 12 => RowKind.Reduce, _ => RowKind.Delete };
        int at = kind == RowKind.Execute
            ? orders.IndexOf(orders.MinBy(order => (Math.Abs(order.Price - Middle), order.Id)))
            : orders.Count - 1 - random.Next(random.Next(4) == 0 ? orders.Count : Math.Min(orders.Count, 10));
        Row order = orders[at];
        int shares = kind == RowKind.Delete ? order.Shares : Math.Min(order.Shares, 50 * random.Next(1, 8));
        if (shares == order.Shares)
            orders.RemoveAt(at);
        else
            orders[at] = order with { Shares = order.Shares - shares };
        return order with { Kind = kind, Shares = shares };
    }
}
