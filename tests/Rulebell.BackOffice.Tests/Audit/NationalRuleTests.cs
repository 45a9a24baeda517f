namespace Rulebell.BackOffice.Tests.Audit;

public sealed class NationalRuleTests
{
    private const string Broken = "violation trade-through";
    private const string Arca = "8:00 ARCA 20.00 100 20.10 100";

    private static readonly Desk Control = new("C");

    [Theory]
    [InlineData("10:00 buy 100 20.10", "ok")]
    [InlineData("10:00 buy 100 20.1001", Broken)]
    [InlineData("10:00 sell 100 20.00", "ok")]
    [InlineData("10:00 sell 100 19.9999", Broken)]
    [InlineData("10:00 buy 100 19.99", Broken)]
    [InlineData("9:29:59 buy 100 20.20", "ok")]
    [InlineData("16:00 buy 100 20.20", "ok")]
    [InlineData("10:00 buy 100 20.20 not-regular-way", "through-not-regular-way")]
    [InlineData("10:00 buy 100 20.20 auction", "through-auction")]
    [InlineData("10:00 buy 100 20.20 iso", "through-iso")]
    [InlineData("10:00 buy 100 20.20 trade-at-iso", "through-iso")]
    [InlineData("10:00 buy 100 20.20 swept", "through-swept")]
    [InlineData("10:00 buy 100 20.20 negotiated", "through-negotiated")]
    [InlineData("10:00 buy 100 20.20 error-correction", "through-error")]
    [InlineData("10:00 buy 100 19.99 stopped", "through-stopped")]
    [InlineData("10:00 sell 100 20.11 stopped", "through-stopped")]
    [InlineData("10:00 buy 100 20.11 stopped", Broken)]
    [InlineData("10:00 sell 100 19.99 stopped", Broken)]
    [InlineData("10:00 buy 5000 20.20 retail+customer-protection", Broken)]
    public void A_price_outside_the_protected_quotes_needs_an_exception_of_rule_611(string trade, string verdict) =>
        Assert.Equal(verdict, Control.Verdicts(Arca, trade));

    [Theory]
    [InlineData("9:00 ARCA 20.00 100 _ _ _ _ _ yes", "through-self-help")]
    [InlineData("9:00 ARCA 20.00 100 _ _ _ _ _ yes; 9:00 EDGX 19.96 100", Broken)]
    [InlineData("9:00 ARCA 20.00 100; 9:00 EDGX _ _ 19.99 100", "through-crossed")]
    [InlineData("9:00 ARCA 20.00 100; 9:00 EDGX _ _ 20.00 100", Broken)]
    [InlineData("9:00 ARCA 19.95 100; 9:59:59.001 ARCA 20.00 100", "through-one-second")]
    [InlineData("9:00 ARCA 19.96 100; 9:59:59.001 ARCA 20.00 100", Broken)]
    [InlineData("9:00 ARCA 19.95 100; 9:59:59 ARCA 20.00 100", Broken)]
    public void The_quotes_themselves_can_excuse_a_trade_through(string quotes, string verdict) =>
        Assert.Equal(verdict, Control.Verdicts(quotes, "10:00 sell 100 19.95"));

    [Fact]
    public void The_rule_can_be_set_off() =>
        Assert.Equal("ok", (Control with { Settings = ["trade-through=off"] }).Verdicts(Arca, "10:00 buy 100 20.20"));

    [Fact]
    public void An_exception_to_one_restriction_does_not_hide_the_breach_of_another()
    {
        var ruling = new Desk("G2").Report(Arca, "10:00 buy 100 20.12 customer-protection").Lines[0].Ruling;
        Assert.Equal(["trade-through", "exempt-increment-customer-protection"], ruling.Rules.Select(rule => rule.Id));
    }

    [Theory]
    [InlineData("10:00 buy 100 21.00", "ok")]
    [InlineData("10:00 buy 100 21.01", "violation band-limit")]
    [InlineData("10:00 sell 100 19.00", "ok")]
    [InlineData("10:00 sell 100 18.99", "violation band-limit")]
    [InlineData("10:00 buy 100 21.01 iso", "violation band-limit")]
    [InlineData("10:00 buy 100 21.01 auction", "band-auction")]
    [InlineData("10:00 buy 100 21.01 not-regular-way", "band-no-last-sale")]
    [InlineData("9:59 buy 100 21.01", "ok")]
    [InlineData("11:00 buy 100 21.01", "ok")]
    [InlineData("16:00 buy 100 23.00", "ok")]
    public void A_trade_stays_inside_the_bands_that_are_in_force(string trade, string verdict) =>
        Assert.Equal(verdict, (Control with { Bands = "11:00 20 22; 10:00 19 21" }).Verdicts("9:00 ARCA 15.00 100 25.00 100", trade));

    [Fact]
    public void A_bid_above_the_upper_band_is_not_protected() =>
        Assert.Equal("ok", (Control with { Bands = "9:30 19 21" }).Verdicts($"{Arca}; 9:00 EDGX 21.05 100", "10:00 sell 100 20.05"));

    [Fact]
    public void A_breach_of_the_bands_needs_no_quote() =>
        Assert.Equal("violation band-limit", (Control with { Bands = "9:30 19 21" }).Verdicts("", "10:00 buy 100 21.01"));

    [Theory]
    [InlineData("", "unknown audit-no-quote")]
    [InlineData("10:00:00.000000001 ARCA 20.00 100 20.10 100", "unknown audit-no-quote")]
    [InlineData("10:00 ARCA 20.00 100 20.10 100", "ok")]
    [InlineData($"{Arca}; 9:45 ARCA", "unknown audit-no-quote")]
    [InlineData($"{Arca}; 9:45 ARCA 20.00 0 0 0", "unknown audit-no-quote")]
    public void With_no_quote_in_force_it_cannot_tell(string quotes, string verdict) =>
        Assert.Equal(verdict, Control.Verdicts(quotes, "10:00 buy 100 20.05"));

    [Fact]
    public void Unsorted_rows_are_judged_in_order_of_time_and_reported_in_their_own() => Assert.Equal(
        "violation trade-at; ok; trade-at-display",
        new Desk("G3").Verdicts(
            $"11:00 EDGX; 11:00 ARCA 19.95 100; {Arca}; 9:00 EDGX 20.00 100 _ _ ALFA _ principal",
            "10:30 sell 100 20.00 _ ALFA; 11:30 sell 100 20.00; 10:00 sell 100 20.00 _ ALFA"));
}
