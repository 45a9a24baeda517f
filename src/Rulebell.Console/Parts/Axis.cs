using static System.FormattableString;

namespace Rulebell.Web.Parts;

/// <summary>One axis of a plot. Places on it are percentages, so that the drawing fits any panel.</summary>
/// <param name="Least">The value at its start.</param>
/// <param name="Most">The value at its end.</param>
/// <param name="Steps">The gaps that its ticks may have, smallest first.</param>
/// <param name="Label">Writes a tick's value.</param>
public sealed record Axis(double Least, double Most, IReadOnlyList<double> Steps, Func<double, string> Label)
{
    private const int MostTicks = 6;

    private static readonly double[] Multiples = [1, 2, 5];
    private static readonly double[] Round =
        [.. Enumerable.Range(-4, 17).SelectMany(power => Multiples.Select(each => each * Math.Pow(10, power)))];
    private static readonly double[] Minutes = [60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400];

    public IEnumerable<double> Ticks
    {
        get
        {
            double step = Steps.FirstOrDefault(each => (Most - Least) / each <= MostTicks, Steps[^1]);
            for (double count = Math.Ceiling(Least / step); count * step <= Most; count++)
                yield return count * step;
        }
    }

    /// <summary>Holds these prices, with some room at either end.</summary>
    public static Axis OfDollars(IReadOnlyCollection<double> prices)
    {
        (double low, double high) = (prices.Min(), prices.Max());
        double room = Math.Max((high - low) * 0.08, high < 1 ? 0.0002 : 0.02);
        return high < 1
            ? new Axis(low - room, high + room, Round, price => Invariant($"{price:0.0000}"))
            : new Axis(low - room, high + room, [.. Round.Where(step => step > 0.009)], price => Invariant($"{price:0.00}"));
    }

    public static Axis OfShares(double most) => new(0, Math.Max(most, 100) * 1.1, Round, shares => Invariant($"{shares:N0}"));

    public static Axis OfSeconds(double from, double to) => to - from > 90
        ? new(from, to, Minutes, seconds => Invariant($"{TimeSpan.FromSeconds(seconds):hh\\:mm}"))
        : new(from, to, [30], seconds => Invariant($"{TimeSpan.FromSeconds(seconds):hh\\:mm\\:ss}"));

    public double PlaceOf(double value) => Math.Round(Math.Clamp((value - Least) / (Most - Least), 0, 1) * 100, 2);
}

/// <summary>A line through points, drawn in the style of a CSS class.</summary>
public sealed record Stroke(string Class, IEnumerable<(double X, double Y)> Points)
{
    /// <summary>A line on which each value holds until the next.</summary>
    public static Stroke Stepped(string style, IReadOnlyList<(double X, double Y)> points) =>
        new(style, points.SelectMany((point, at) => new[] { (point.X, points[Math.Max(0, at - 1)].Y), point }));
}

/// <summary>A shaded and named stretch of the X axis.</summary>
public sealed record Stretch(double From, double To, string Name);

/// <summary>A marked and named point.</summary>
public sealed record Pin(double X, double Y, string Name);
