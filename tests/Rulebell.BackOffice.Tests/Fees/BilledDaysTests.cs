using Rulebell.BackOffice.Fees;

namespace Rulebell.BackOffice.Tests.Fees;

public class BilledDaysTests
{
    private static readonly DateOnly Thanksgiving = new(2017, 11, 23);

    [Fact]
    public void An_idle_holiday_or_weekend_in_the_market_file_lowers_no_average()
    {
        Month month = new Month("bzx-options").Daily(1000, Account.Firm);
        month.Days.AddRange(new(Thanksgiving, DayKind.Normal, null), new(Thanksgiving.AddDays(2), DayKind.Normal, null));

        Assert.Equal((1000, 10_000_000), (month.Invoice().Adv, month.Invoice().MarketAverage));
    }

    [Fact]
    public void Volume_on_a_holiday_counts_with_a_warning()
    {
        Month month = new Month("bzx-options").Daily(2100, Account.Firm);
        month.Days.Add(new(Thanksgiving, DayKind.Normal, 10_000_000));

        Assert.Equal(2000, month.Invoice().Adv);
        Assert.Contains(month.Bill().Notes, note => note.Contains("volume on 2017-11-23", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("bzx-options", 2018, 6, false)]
    [InlineData("bzx-options", 2018, 7, true)]
    [InlineData("ise", 2017, 12, false)]
    [InlineData("ise", 2018, 1, true)]
    [InlineData("bzx-equities", 2017, 12, false)]
    [InlineData("bzx-equities", 2018, 1, true)]
    public void A_month_after_the_last_known_rates_draws_a_warning(string schedule, int year, int month, bool warned) => Assert.Equal(
        warned,
        new Month(schedule, year, month).Daily(1, Account.Firm).Bill().Notes
            .Any(note => note.Contains("unconfirmed after", StringComparison.Ordinal)));
}
