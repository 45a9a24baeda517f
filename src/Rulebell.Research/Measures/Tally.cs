namespace Rulebell.Research.Measures;

/// <summary>What a run adds up. Amounts are in dollars, shares and seconds; a name such as SpreadTime is a product of two.</summary>
internal enum Sum
{
    Trades,
    Volume,
    AuctionVolume,
    HiddenVolume,
    RoutedVolume,
    QuotedTime,
    SpreadTime,
    RelativeSpreadTime,
    DepthTime,
    BookTime,
    BookSpreadTime,
    Returns,
    SquaredReturns,
    LimitTime,
    StraddleTime,
    PausedTime,
    HaltedTime,
    Pauses,
    Orders,
    OddLots,
    Ordered,
    Filled,
    FilledWait,
    Cancelled,
    Taken,
    TakenEffective,
    TakenRealized,
    TakenImprovement,
    Rejected,
    Messages,
    Rounded,
    Dropped,
    Withdrawn,
}

/// <summary>The sums of one security, one class of orders, or a whole run.</summary>
internal sealed class Tally
{
    private readonly double[] sums = new double[(int)Sum.Withdrawn + 1];

    /// <summary>The deepest fall of a trade below an earlier one of its security, as a share of the earlier.</summary>
    public double LargestFall { get; set; }

    public ref double this[Sum sum] => ref sums[(int)sum];

    public static Tally Of(IEnumerable<Tally> parts)
    {
        var total = new Tally();
        foreach (Tally part in parts)
        {
            for (int i = 0; i < total.sums.Length; i++)
                total.sums[i] += part.sums[i];
            total.LargestFall = Math.Max(total.LargestFall, part.LargestFall);
        }

        return total;
    }

    /// <summary>Null if there was nothing to average.</summary>
    public double? Mean(Sum sum, Sum weight) => this[weight] > 0 ? this[sum] / this[weight] : null;
}
