using System.Text.Json;

namespace Rulebell.Cli.Tests;

public sealed class BackOfficeVerbTests : IDisposable
{
    private const string Header = "date,member,capacity,liquidity,penny,qty\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_example_month_puts_one_member_exactly_on_tier_3()
    {
        JsonElement members = Json("bill @bill/activity.csv --schedule bzx-options --market @bill/market.csv").GetProperty("members");
        JsonElement line = members[0].GetProperty("lines")[1];

        Assert.Equal(["ALFA", "325000"], Values(members[0], "member", "adv"));
        Assert.Equal("2017-11-24", Assert.Single(members[0].GetProperty("excluded_days").EnumerateArray()).GetString());
        Assert.Equal(
            ["PY", "Customer Penny Pilot Add Tier 3", "1000000", "-0.51", "-510000.00"],
            Values(line, "code", "tier", "qty", "rate", "amount"));
        Assert.Equal(-5000m, members[1].GetProperty("total").GetDecimal());
    }

    [Theory]
    [InlineData("bill @bill/activity.csv --schedule @bill/new-tier.toml --market @bill/market.csv", "-6,000.00")]
    [InlineData("bill @bill/activity.csv --schedule bzx-options --market @bill/market.csv --quoting @bill/registrations.csv",
        "-275,000.00")]
    [InlineData("bill @bill/ise-activity.csv --schedule ise --market @bill/ise-market.csv --quoting @bill/ise-quoting.csv", "-37,260.00")]
    [InlineData("index roll --chains @index/chains.csv --q-ratio @index/q.csv", "BIG 2017-12-29 140 put")]
    [InlineData("index value @listing/fund.csv --prices @listing/prices.csv", "25.2190")]
    [InlineData("listing check @listing/fund.csv --profile aptus", "Nothing fails")]
    [InlineData("arbitration rank @arbitration/rankings.csv", "C2          best available, with 2 + 2 = 4")]
    public void A_shipped_example_runs(string command, string expected) => Assert.Contains(expected, Tool.Succeeds(Words(command)).Output);

    [Fact]
    public void Each_month_has_its_own_invoice_and_a_name_cannot_run_in_a_spreadsheet()
    {
        string path = folder.Write("a.csv", Header + "2017-04-28,=1+1,firm,add,yes,100\n2017-05-01,=1+1,firm,add,yes,100\n");

        string csv = Tool.Succeeds("bill", path, "--schedule", "bzx-options", "--format", "csv").Output;

        Assert.Contains("\n'=1+1,2017-04,line,PF,,100,-0.26,-26.00,", csv);
        Assert.Contains("\n'=1+1,2017-05,line,PF,,100,-0.25,-25.00,", csv);
    }

    [Theory]
    [InlineData("2017-11-01,A,frim,add,yes,1", ":2: unknown capacity 'frim'")]
    [InlineData("2017-11-01,A,firm,add,,1", ":2: penny is empty")]
    [InlineData("2017-11-01,A,firm,add,yes,-1", ":2: qty '-1' is not between")]
    [InlineData("2017-12-01,A,firm,add,yes,1", "there is no row for 2017-12-01")]
    public void Bad_activity_is_refused(string row, string message) => Assert.Contains(
        message, Tool.Refuses([.. Words("bill --schedule bzx-options --market @bill/market.csv"), folder.Write("a.csv", Header + row)]));

    [Fact]
    public void The_holdings_that_the_index_writes_need_a_filing_and_keep_the_cap()
    {
        const string Inputs = "--prices @index/prices.csv --scores @index/scores.csv --underlying @index/etfs.csv --q-ratio @index/q.csv";
        Tool.Succeeds([.. Words($"index run {Inputs} --set stocks=5 --set sector-cap=2 --out"), folder.Root]);
        string holdings = folder.PathOf("holdings.csv");

        Tool generic = Tool.Run("listing", "check", holdings, "--format", "json");

        Assert.Equal(1, generic.ExitCode);
        Assert.Equal(["5", "True"], Values(generic.Json, "components", "rule_filing_needed"));
        Assert.Equal(
            ["us-component-stocks", "fail", "1", "0"], Values(generic.Json.GetProperty("tests")[0], "name", "result", "value", "limit"));
        Assert.Contains(
            "options-at-purchase,pass,0.5", Tool.Run("listing", "check", holdings, "--profile", "aptus", "--format", "csv").Output);
        Assert.StartsWith("<svg", File.ReadAllText(folder.PathOf("levels.svg")));
    }

    [Fact]
    public void The_built_in_score_keeps_fifty_stocks_through_four_years_of_public_data()
    {
        string[] Files(string pattern) => Directory.GetFiles(Repository.OutsideData("index"), pattern);
        JsonElement run = Tool.Succeeds(
        [
            "index", "run", "--prices", .. Files("daily-*"), "--universe", .. Files("constituents-*"), "--fundamentals", .. Files("nyse_*"),
            "--underlying", .. Files("SPY_close*"), "--q-ratio", .. Files("q_*"), "--from", "2014-01-31", "--format", "json",
        ]).Json;

        // 49 month ends and the last day, each with fifty stocks and a put.
        var days = run.GetProperty("holdings").EnumerateArray().GroupBy(each => each.GetProperty("date").GetString());
        Assert.Equal(Enumerable.Repeat(51, 50), days.Select(day => day.Count()));
        Assert.DoesNotContain(run.GetProperty("rebalances").EnumerateArray(), step => step.GetProperty("action").ValueEquals("no-data"));
    }

    [Theory]
    [InlineData("--served 2017-10-02", "2017-11-16", "2017-12-16")]
    [InlineData("--served 2017-08-01 --answer-extended-to 2017-10-16", "2017-10-16", "2017-11-15")]
    [InlineData("--served A=2017-10-02 --served B=2017-10-16 --answer-extended-to A=2018-01-10", "2018-01-10", "2017-12-30")]
    public void Arbitration_dates_follow_the_rule_of_the_day_first_served(string options, string answer, string lists) =>
        Assert.Equal([answer, lists], Values(Json($"arbitration dates {options}"), "answer_due", "lists_due"));

    private static string[] Words(string command) =>
        [.. command.Split(' ').Select(word => word.StartsWith('@') ? Repository.PathOf($"examples/{word[1..]}") : word)];

    private static JsonElement Json(string command) => Tool.Succeeds(Words($"{command} --format json")).Json;

    private static string[] Values(JsonElement element, params string[] keys) =>
        [.. keys.Select(key => element.GetProperty(key).ToString())];
}
