using static System.DayOfWeek;

namespace Rulebell.Formats.Calendar;

/// <summary>The days on which the US equity exchanges trade, by the NYSE's holiday rules as they have stood since 1995.</summary>
internal static class TradingCalendar
{
    public static bool IsTradingDay(DateOnly date) => ClosureOn(date) is null;

    /// <summary>Why the exchanges are closed, such as "a Saturday" or "Good Friday"; null on a trading day.</summary>
    public static string? ClosureOn(DateOnly date) => date.DayOfWeek switch
    {
        Saturday => "a Saturday",
        Sunday => "a Sunday",
        _ => Holiday(date) ?? SpecialClosure(date),
    };

    /// <summary>Whether regular hours end at 13:00.</summary>
    public static bool ClosesEarly(DateOnly date) => IsTradingDay(date) && (date.Year, date.Month, date.Day, date.DayOfWeek) switch
    {
        (_, 11, >= 23 and <= 29, Friday) or (_, 12, 24, _) => true,

        // Until 2013 a Thursday Independence Day shortened the Friday after it, not the Wednesday before.
        ( < 2013, 7, 3, Wednesday) => false,
        ( < 2013, 7, 5, Friday) or (_, 7, 3, _) => true,
        (1997 or 2003, 12, 26, _) or (1999, 12, 31, _) => true,
        _ => false,
    };

    /// <summary>The first trading day after a date.</summary>
    public static DateOnly Next(DateOnly date) => Step(date, 1);

    /// <summary>The last trading day before a date.</summary>
    public static DateOnly Previous(DateOnly date) => Step(date, -1);

    private static DateOnly Step(DateOnly date, int days)
    {
        do
            date = date.AddDays(days);
        while (!IsTradingDay(date));
        return date;
    }

    // A holiday on a Sunday is kept on the Monday, and one on a Saturday on the Friday, unless that Friday ends the year.
    private static string? Holiday(DateOnly date) => (date.Month, date.Day, date.DayOfWeek) switch
    {
        (1, 1, _) or (1, 2, Monday) => "New Year's Day",
        (1, >= 15 and <= 21, Monday) when date.Year >= 1998 => "Martin Luther King Jr. Day",
        (2, >= 15 and <= 21, Monday) => "Washington's Birthday",
        (3 or 4, _, Friday) when date.AddDays(2) == Easter(date.Year) => "Good Friday",
        (5, >= 25, Monday) => "Memorial Day",
        (6, 19, _) or (6, 18, Friday) or (6, 20, Monday) when date.Year >= 2022 => "Juneteenth",
        (7, 4, _) or (7, 3, Friday) or (7, 5, Monday) => "Independence Day",
        (9, <= 7, Monday) => "Labor Day",
        (11, >= 22 and <= 28, Thursday) => "Thanksgiving Day",
        (12, 25, _) or (12, 24, Friday) or (12, 26, Monday) => "Christmas Day",
        _ => null,
    };

    private static string? SpecialClosure(DateOnly date) => (date.Year, date.Month, date.Day) switch
    {
        (2001, 9, >= 11 and <= 14) => "the closure after the September 11 attacks",
        (2004, 6, 11) => "the day of mourning for President Reagan",
        (2007, 1, 2) => "the day of mourning for President Ford",
        (2012, 10, 29 or 30) => "the closure for Hurricane Sandy",
        (2018, 12, 5) => "the day of mourning for President George H. W. Bush",
        (2025, 1, 9) => "the day of mourning for President Carter",
        _ => null,
    };

    /// <summary>The Sunday after the paschal full moon, by the Gregorian tables.</summary>
    private static DateOnly Easter(int year)
    {
        int cycle = year % 19, century = year / 100;
        int moon = ((19 * cycle) + 15 + century - (century / 4) - (((8 * century) + 13) / 25)) % 30;
        if (moon == 29 || (moon == 28 && cycle > 10))
            moon--;
        DateOnly fullMoon = new DateOnly(year, 3, 21).AddDays(moon);
        return fullMoon.AddDays(7 - (int)fullMoon.DayOfWeek);
    }
}
