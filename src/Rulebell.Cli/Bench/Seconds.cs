using System.Diagnostics;

namespace Rulebell.Cli.Bench;

internal static class Seconds
{
    public static double Since(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;

    public static double Of(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Since(start);
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[sorted.Length / 2];
    }

    /// <summary>The median of several measurements, after one that only warms up.</summary>
    public static double MedianOf(int rounds, Func<double> measure) =>
        Median(Enumerable.Range(0, rounds + 1).Select(_ => measure()).ToArray()[1..]);
}
