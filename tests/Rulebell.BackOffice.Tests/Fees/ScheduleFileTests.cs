using Rulebell.BackOffice.Fees;
using Rulebell.Formats.Input;

namespace Rulebell.BackOffice.Tests.Fees;

public sealed class ScheduleFileTests : IDisposable
{
    private const string Code = "format = 1\n[[code]]\ncode = 'A'\nrate = 0.0025\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_tier_that_starts_in_mid_month_prices_only_the_later_days()
    {
        string path = folder.Write("own.toml", Code + """
            [[tier]]
            name = "Late"
            codes = ["A"]
            rate = -0.0025
            from = 2017-11-03
            [[tier.need]]
            measure = "adv"
            at-least = 1
            """);

        // 2 x 0.0025 and 18 x -0.0025 both end in half a cent.
        Assert.Equal([0.01m, -0.05m], new Month(path).Daily(1, Account.Firm).Invoice().Lines.Select(line => line.Amount));
    }

    [Theory]
    [InlineData("capacty = 'firm'", ":5: unknown key 'capacty'; did you mean 'capacity'?")]
    [InlineData("capacity = 'frim'", ":5: unknown capacity 'frim'")]
    [InlineData("from = 2017-02-01\nuntil = 2017-01-31", ":2: 'until' is before 'from'")]
    [InlineData("[[tier]]\nname = 'T'\ncodes = ['B']\nrate = 1", ":7: unknown code 'B'")]
    [InlineData("[[tier]]\nname = 'T'\ncodes = ['A']\nrate = 1", ":5: a tier needs at least one")]
    [InlineData("[[tier.need]]\nmeasure = 'adv'", ":5: a need must follow")]
    [InlineData("[[teir]]", ":5: unknown table 'teir'")]
    public void A_faulty_schedule_is_refused_at_its_line(string rest, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => ScheduleFile.Load(folder.Write("bad.toml", Code + rest))).Message);

    [Theory]
    [InlineData(10_000, -0.0025, -0.0020)]
    [InlineData(20_000, -0.0028, -0.0025)]
    [InlineData(30_000, -0.0029, -0.0028)]
    [InlineData(50_000, -0.0030, -0.0029)]
    [InlineData(100_000, -0.0031, -0.0030)]
    [InlineData(125_000, -0.0032, -0.0031)]
    public void Each_equities_tier_has_its_edge_and_ignores_routed_shares(int daily, decimal at, decimal under)
    {
        Month month = new Month("bzx-equities").Daily(500, Account.Firm, liquidity: Liquidity.Route).Daily(daily, Account.Firm);

        Assert.Equal((at, daily), (month.Line("ADD").Rate, month.Invoice().Adv));
        Assert.Equal(under, month.OneShort().Line("ADD").Rate);
    }
}
