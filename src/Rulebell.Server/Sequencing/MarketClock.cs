using System.Diagnostics;
using System.Globalization;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;

namespace Rulebell.Server.Sequencing;

/// <summary>The exchange's time of day: still, or running at some multiple of real time. It can be set forward in any case.</summary>
internal sealed class MarketClock
{
    public const string Speeds = "manual, or a speed such as 60x, up to 100000x";

    private const double Fastest = 100_000;

    private long anchor = Stopwatch.GetTimestamp();
    private Timestamp atAnchor;

    /// <summary>Seconds of market time in a real one; 0 while it stands still.</summary>
    public double Speed
    {
        get;
        set
        {
            Set(Now);
            field = value;
        }
    }

    /// <summary>Past <see cref="Timestamp.EndOfDay"/> when the day is due to turn.</summary>
    public Timestamp Now => new(atAnchor.Nanoseconds + (long)(Stopwatch.GetElapsedTime(anchor).TotalNanoseconds * Speed));

    /// <summary>Reads <c>manual</c> or a speed such as <c>60x</c>.</summary>
    public static double? ParseSpeed(string text) =>
        Keywords.IndexOf(text, ["manual"]) == 0 ? 0
        : text is [.. var number, 'x' or 'X']
            && double.TryParse(number, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double speed)
            && speed is > 0 and <= Fastest ? speed
        : null;

    public void Set(Timestamp time) => (anchor, atAnchor) = (Stopwatch.GetTimestamp(), time);

    /// <summary>The real time left until then, rounded up to what a thread can sleep.</summary>
    public TimeSpan Until(Timestamp time) => Speed == 0
        ? Timeout.InfiniteTimeSpan
        : TimeSpan.FromMilliseconds(Math.Clamp(Math.Ceiling((time.Nanoseconds - Now.Nanoseconds) / Speed / 1e6), 0, int.MaxValue));
}
