using System.Net;
using System.Text.Json;

namespace Rulebell.Server.Tests;

public sealed class DemoTests
{
    private const string Market = "security XYZ close=50.00 tier=1 listed=here\n10:00 wait\n";

    [Fact]
    public void Agents_make_a_market_that_a_client_can_trade_in_after_a_restart_and_on_the_next_day()
    {
        using TestServer server = Demo("date 2017-11-01\n" + Market);
        AssertTrades(server, "10:01 buy first 100 XYZ 51.00");
        server.Restart();
        AssertTrades(server, "10:02 buy second 100 XYZ 51.00");
        server.Api.Play("10:02 halt XYZ", "date 2017-11-02", "9:00 resume XYZ");
        AssertTrades(server, "9:31 buy third 100 XYZ 51.00");
    }

    [Fact]
    public void A_sell_off_leads_through_a_limit_state_and_a_pause_to_a_reopening_auction()
    {
        using TestServer server = Demo(Market);
        server.Api.Play("10:01 wait");
        server.Api.Call("/api/demo/sell-off?symbol=XYZ", "");
        server.Api.Play("10:14 wait");
        List<string> story = [.. server.Api.Events().Select(happened => ApiClient.Pick(happened, "event", "state", "kind"))];
        Assert.InRange(story.IndexOf("luld limit -"), 0, story.IndexOf("status paused -"));
        Assert.InRange(story.IndexOf("status paused -"), 0, story.IndexOf("auction - halt"));
    }

    [Fact]
    public void Agents_join_an_IPO_of_a_security_that_is_listed_while_they_run()
    {
        using TestServer server = Demo("10:00 wait\n");
        server.Api.Play("security NEWCO listed=here issue-price=20.00", "10:00 ipo NEWCO at=10:15", "10:16 wait");
        Assert.Contains(server.Api.Events(), happened => ApiClient.Pick(happened, "event", "aggressor") == "trade -");
    }

    [Theory]
    [InlineData(false, "XYZ", "needs serve --demo")]
    [InlineData(true, "XYY", "did you mean")]
    public void A_sell_off_that_cannot_happen_is_refused(bool isDemo, string symbol, string cause)
    {
        using var server = new TestServer(Market, options => options with { Demo = isDemo });
        (HttpStatusCode status, string body) = server.Api.Send($"/api/demo/sell-off?symbol={symbol}", "");
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(cause, body);
    }

    private static TestServer Demo(string setup) => new(setup, options => options with { Demo = true });

    private static void AssertTrades(TestServer server, string line)
    {
        JsonElement[] events = server.Api.Play(line + " route");
        Assert.Contains(events, happened => ApiClient.Pick(happened, "event", "buy") == $"trade {line.Split(' ')[2]}"
            || ApiClient.Pick(happened, "event", "id") == $"away-trade {line.Split(' ')[2]}");
    }
}
