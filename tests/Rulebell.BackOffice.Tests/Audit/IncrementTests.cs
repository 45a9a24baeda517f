namespace Rulebell.BackOffice.Tests.Audit;

public sealed class IncrementTests
{
    private const string Broken = "violation pilot-increment";
    private const string Market = "8:00 ARCA 20.00 100 20.15 100; 8:00 EDGX 19.95 100 20.05 100";

    [Theory]
    [InlineData("C", "ok")]
    [InlineData("G1", "ok")]
    [InlineData("G2", Broken)]
    [InlineData("G3", Broken)]
    public void Only_groups_two_and_three_trade_in_nickels(string group, string verdict) =>
        Assert.Equal(verdict, new Desk(group).Verdicts(Market, "10:00 buy 100 20.02"));

    [Theory]
    [InlineData("buy 100 20.05", "ok")]
    [InlineData("buy 100 20.025", "increment-midpoint")]
    [InlineData("sell 100 20.025", "increment-midpoint")]
    [InlineData("buy 100 20.0251", Broken)]
    [InlineData("sell 100 20.0249", Broken)]
    [InlineData("buy 100 20.045 retail", "increment-retail")]
    [InlineData("buy 100 20.0451 retail", Broken)]
    [InlineData("buy 100 20.001 retail", "increment-retail")]
    [InlineData("buy 100 20.045", Broken)]
    [InlineData("sell 100 20.005 retail", "increment-retail")]
    [InlineData("short 100 20.0049 retail", Broken)]
    [InlineData("sell 100 20.049 retail", "increment-retail")]
    [InlineData("buy 100 20.02 negotiated", "increment-negotiated")]
    [InlineData("buy 100 20.02 customer-protection", "increment-customer-protection")]
    [InlineData("buy 5000 20.02", Broken)]
    [InlineData("buy 0.5 20.02", Broken)]
    [InlineData("buy 100 20.02 auction+iso+trade-at-iso+swept+stopped+error-correction+not-regular-way", Broken)]
    public void Four_exceptions_and_no_others_excuse_a_price_off_the_nickel(string trade, string verdict) =>
        Assert.Equal(verdict, new Desk("G2").Verdicts(Market, $"10:00 {trade}"));

    [Fact]
    public void The_increment_holds_outside_regular_hours() =>
        Assert.Equal($"{Broken}; {Broken}", new Desk("G2").Verdicts(Market, "8:30 buy 100 20.02; 16:30 buy 100 20.02"));

    [Fact]
    public void A_market_with_no_offer_has_no_midpoint_and_improves_no_purchase() => Assert.Equal(
        $"{Broken}; increment-retail",
        new Desk("G2").Verdicts("9:00 ARCA 20.00 100", "10:00 buy 100 20.025 retail; 10:00 sell 100 20.025 retail"));

    [Fact]
    public void The_midpoint_may_be_taken_with_or_without_a_failing_venue() => Assert.Equal(
        "increment-midpoint; increment-midpoint",
        new Desk("G2").Verdicts(
            "9:00 ARCA 20.00 100 20.15 100; 9:00 EDGX 20.10 100 _ _ _ _ _ yes", "10:00 buy 1 20.125; 10:00 buy 1 20.075"));

    [Theory]
    [InlineData("2016-09-30", "ok")]
    [InlineData("2016-10-03", Broken)]
    [InlineData("2018-09-28", Broken)]
    [InlineData("2018-10-01", "ok")]
    public void The_pilot_binds_only_between_its_dates(string date, string verdict) =>
        Assert.Equal(verdict, new Desk("G2") { Date = date }.Verdicts(Market, "10:00 buy 100 20.02"));

    [Fact]
    public void A_setting_puts_the_pilot_in_force_on_any_date() =>
        Assert.Equal(Broken, new Desk("G2") { Date = "2024-01-02", Settings = ["tick-pilot=on"] }.Verdicts(Market, "10:00 buy 100 20.02"));
}
