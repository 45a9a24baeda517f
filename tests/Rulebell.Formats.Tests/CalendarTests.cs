using Rulebell.Engine.Values;
using Rulebell.Formats.Calendar;
using Rulebell.Formats.Input;

namespace Rulebell.Formats.Tests;

public class CalendarTests
{
    [Theory]
    [InlineData(2012, "01-02 01-16 02-20 04-06 05-28 07-04 09-03 10-29 10-30 11-22 12-25", "07-03 11-23 12-24")]
    [InlineData(2021, "01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24", "11-26")]
    [InlineData(2022, "01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26", "11-25")]
    [InlineData(2024, "01-01 01-15 02-19 03-29 05-27 06-19 07-04 09-02 11-28 12-25", "07-03 11-29 12-24")]
    public void A_year_has_its_closed_weekdays_and_early_closes(int year, string closed, string early)
    {
        DateOnly[] weekdays =
        [
            .. Enumerable.Range(0, 365).Select(new DateOnly(year, 1, 1).AddDays)
                .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)),
        ];
        Assert.Equal(closed, string.Join(' ', weekdays.Where(day => !TradingCalendar.IsTradingDay(day)).Select(day => day.ToIso()[5..])));
        Assert.Equal(early, string.Join(' ', weekdays.Where(TradingCalendar.ClosesEarly).Select(day => day.ToIso()[5..])));
    }

    [Fact]
    public void The_trading_days_are_those_on_which_a_real_fund_closed()
    {
        var date = new Column("date");
        using Table closes = Table.Open(Repository.OutsideData("index/SPY_close_2003-2026.csv"), default, date);
        Assert.True(closes.Read());
        for (DateOnly last = date.Date(); closes.Read(); last = date.Date())
            Assert.Equal(date.Date(), TradingCalendar.Next(last));
    }

    [Theory]
    [InlineData(10, 14)]
    [InlineData(13, 13)]
    public void The_open_moves_an_hour_in_UTC_with_daylight_saving(int march, int utcHour)
    {
        var instant = new DateTimeOffset(2017, 3, march, utcHour, 30, 0, TimeSpan.Zero);
        Assert.Equal(instant, NewYork.InstantOf(new DateOnly(2017, 3, march), Timestamp.At(9, 30)));
        Assert.Equal((new DateOnly(2017, 3, march), Timestamp.At(9, 30)), NewYork.ClockAt(instant));
    }
}
