using NodaTime;
using Rulebell.Engine.Values;

namespace Rulebell.Formats.Calendar;

/// <summary>Converts between instants and the clock in New York, whatever the machine's own time zone.</summary>
internal static class NewYork
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["America/New_York"];

    public static (DateOnly Date, Timestamp Time) ClockAt(DateTimeOffset instant) => ClockAt(Instant.FromDateTimeOffset(instant));

    /// <summary>New York's clock at a count of nanoseconds since 1970 UTC.</summary>
    public static (DateOnly Date, Timestamp Time) ClockAt(long unixNanoseconds) =>
        ClockAt(NodaConstants.UnixEpoch.PlusNanoseconds(unixNanoseconds));

    /// <summary>New York's clock when another, <paramref name="offset"/> ahead of UTC, shows this date and time.</summary>
    public static (DateOnly Date, Timestamp Time) ClockAt(DateOnly date, Timestamp time, TimeSpan offset) =>
        ClockAt(Local(date, time).WithOffset(Offset.FromTimeSpan(offset)).ToInstant());

    /// <summary>The instant of a New York time. One that daylight saving skips moves forward; one that it repeats is the first.</summary>
    public static DateTimeOffset InstantOf(DateOnly date, Timestamp time) => Local(date, time).InZoneLeniently(Zone).ToDateTimeOffset();

    private static LocalDateTime Local(DateOnly date, Timestamp time) =>
        LocalDate.FromDateOnly(date).At(LocalTime.FromNanosecondsSinceMidnight(time.Nanoseconds));

    private static (DateOnly, Timestamp) ClockAt(Instant instant)
    {
        LocalDateTime local = instant.InZone(Zone).LocalDateTime;
        return (local.Date.ToDateOnly(), new Timestamp(local.NanosecondOfDay));
    }
}
