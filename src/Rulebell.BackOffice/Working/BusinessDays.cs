using Rulebell.Formats.Calendar;

namespace Rulebell.BackOffice.Working;

/// <summary>Counting in the days on which the exchanges open.</summary>
internal static class BusinessDays
{
    public static IEnumerable<DateOnly> Between(DateOnly first, DateOnly last) =>
        Enumerable.Range(first.DayNumber, Math.Max(0, last.DayNumber - first.DayNumber + 1))
            .Select(DateOnly.FromDayNumber)
            .Where(TradingCalendar.IsTradingDay);

    public static IEnumerable<DateOnly> InMonthOf(DateOnly day) => Between(FirstOfMonth(day), FirstOfMonth(day).AddMonths(1).AddDays(-1));

    public static DateOnly FirstOfMonth(DateOnly day) => day.AddDays(1 - day.Day);

    public static DateOnly OnOrAfter(DateOnly day) => TradingCalendar.IsTradingDay(day) ? day : TradingCalendar.Next(day);

    public static DateOnly After(DateOnly day, int count) => count == 0 ? day : After(TradingCalendar.Next(day), count - 1);

    public static bool IsLastOfMonth(DateOnly day) => TradingCalendar.Next(day).Month != day.Month;
}
