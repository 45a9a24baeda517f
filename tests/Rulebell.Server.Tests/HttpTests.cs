using System.Net;
using System.Text.Json;
using static Rulebell.Tests.ApiClient;

namespace Rulebell.Server.Tests;

public sealed class HttpTests : IDisposable
{
    private readonly TestServer server = new();

    private ApiClient Api => server.Api;

    public void Dispose() => server.Dispose();

    [Fact]
    public void A_script_is_answered_with_its_own_events_and_they_are_the_stored_ones()
    {
        Api.Play("buy b1 100 ABC 10.00");
        JsonElement[] answer = Api.Play("# A comment.", "10:00:01 sell s1 40 ABC 9.99", "expect trade qty=40");

        Assert.Equal(["accepted 40 9.99", "trade 40 10.00"], answer.Select(each => Pick(each, "event", "qty", "price")));
        Assert.Equal(answer.Select(each => each.ToString()), Api.Events().TakeLast(2).Select(each => each.ToString()));
    }

    [Theory]
    [InlineData("sell s1 100 ABD 10", "script:2: unknown symbol 'ABD'; did you mean 'ABC'?")]
    [InlineData("9:59 wait", "script:2: time runs backwards")]
    [InlineData("sell s1 lots ABC 10", "script:2: ")]
    [InlineData("security ABC close=11", "script:2: the security 'ABC' is already listed")]
    [InlineData("security NEW tier=3", "script:2: tier must be 1 or 2")]
    [InlineData("rulebook nasdaq", "script:2: this exchange runs the rulebook bzx")]
    [InlineData("set luld=off", "script:2: this exchange runs with luld=on")]
    [InlineData("date 2017-11-04", "script:2: the exchange is closed on 2017-11-04")]
    public void A_bad_line_is_named_and_nothing_of_its_script_is_played(string line, string message)
    {
        (HttpStatusCode status, string body) = Api.Send("/api/script", $"buy b1 100 ABC 10\n{line}");

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.StartsWith(message, Pick(JsonElement.Parse(body), "error"));
        Assert.Equal(HttpStatusCode.NotFound, Api.Send("/api/orders/b1").Status);
    }

    [Fact]
    public void Pages_of_events_count_from_one_with_no_gap_and_end_empty()
    {
        for (int order = 0; order < 9; order++)
            Api.Play($"buy b{order} 100 ABC 10.00", "wait");
        int count = Api.Events().Count;

        for (int after = 0; after <= count; after++)
        {
            Assert.Equal(
                Enumerable.Range(after + 1, Math.Min(3, count - after)),
                Api.Call($"/api/events?after={after}&limit=3").Select(each => each.GetProperty("seq").GetInt32()));
        }
    }

    [Fact]
    public void The_stream_gives_events_as_they_happen()
    {
        using StreamReader stream = Api.Open(Api.Request("/api/stream"), out _);
        Api.Play("buy b1 100 ABC 10.00");
        Assert.Equal("accepted b1", Pick(JsonElement.Parse(stream.ReadLine()), "event", "id"));
        Assert.Equal("posted b1", Pick(JsonElement.Parse(stream.ReadLine()), "event", "id"));
        Api.Play("cancel b1");
        Assert.Equal("cancelled b1", Pick(JsonElement.Parse(stream.ReadLine()), "event", "id"));
    }

    [Fact]
    public void A_book_has_its_levels_best_first_and_an_order_its_state()
    {
        Api.Play(
            "buy a/1 100 ABC 9.98", "buy b2 500 ABC 9.99 show=100", "sell s1 30 ABC 9.99", "buy b3 100 ABC 9.00 tif=ioc", "buy b4 0 ABC 9");

        Assert.Equal(
            ["9.99 470", "9.98 100"],
            Api.Call("/api/books/ABC")[0].GetProperty("bids").EnumerateArray()
                .Select(level => $"{Pick(level, "price")} {level.GetProperty("qty").GetInt32() + level.GetProperty("hidden").GetInt32()}"));
        Assert.Equal(
            ["open 100 0", "open 470 30", "filled 0 30", "cancelled 0 0", "rejected 0 0"],
            ((string[])["a%2F1", "b2", "s1", "b3", "b4"])
                .Select(id => Pick(Api.Call($"/api/orders/{id}")[0], "status", "leaves", "filled")));
        Assert.Equal(HttpStatusCode.NotFound, Api.Send("/api/books/NONE").Status);
    }

    [Fact]
    public void Health_metrics_and_the_description_of_the_routes_are_served()
    {
        Api.Play("buy b1 100 ABC 10.00", "sell s1 40 ABC 10.00");

        Assert.Equal(HttpStatusCode.OK, Api.Send("/healthz").Status);
        Assert.Contains("\nrulebell_traded_shares_total 40\n", Api.Send("/metrics").Body);
        Assert.True(JsonElement.Parse(Api.Send("/openapi/v1.json").Body).GetProperty("paths").TryGetProperty("/api/script", out _));
    }

    [Fact]
    public void Mutated_scripts_are_played_or_refused_and_the_server_goes_on()
    {
        string[] lines = RandomFlow.Of(3).ToScenario().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Api.Play([.. lines.Where(line => line.StartsWith("security", StringComparison.Ordinal) && !line.Contains("ABC"))]);
        var dice = new Random(1);
        HashSet<HttpStatusCode> seen = [];
        for (int round = 0; round < 400; round++)
        {
            string line = lines[dice.Next(lines.Length)];
            char[] letters = [.. char.IsDigit(line[0]) ? line.Split(' ', 2)[1] : line];
            letters[dice.Next(letters.Length)] = "09-=x.\" #\0é\n"[dice.Next(12)];
            seen.Add(Api.Send("/api/script", new string(letters)).Status);
        }

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.BadRequest], seen.Order());
        server.Restart();
    }
}
