using System.Net;

namespace Rulebell.Web.Tests;

public sealed class ScenarioTests
{
    [Fact]
    public void Two_members_with_one_id_and_a_changed_setting_are_reproduced()
    {
        using var server = new ServedTool("rulebook nasdaq\nset tick=0.05\nsecurity ABC close=10.00\n10:00 wait");
        using ApiClient one = ApiClient.OfMember(server.Port, "ONE"), two = ApiClient.OfMember(server.Port, "TWO");
        using ApiClient three = ApiClient.OfMember(server.Port, "THREE");
        one.Play("sell off-tick 100 ABC 10.01", "sell \"same id\" 300 ABC 10.05");
        two.Play("sell \"same id\" 200 ABC 10.10");
        three.Play("cancel \"same id\"", "buy \"same id\" 100 ABC 10.10");
        two.Play("replace \"same id\" price=10.00");
        three.Play("buy \"same id\" 400 ABC 10.10");

        server.AssertReproduces(Download(server));
    }

    [Fact]
    public void A_later_day_starts_from_the_close_the_halt_and_the_restriction_of_the_one_before()
    {
        using var server = new ServedTool("""
            date 2017-11-01
            security ABC close=10.00
            security XYZ close=10.00
            10:00 sell s 100 ABC 9.80
            10:00 buy b 100 ABC 9.80
            10:01 restrict ABC
            10:01 halt XYZ
            date 2017-11-02
            """);
        server.Api.Play(
            "10:00 buy b1 100 ABC 9.80", "short held 100 ABC 9.80", "buy b2 100 ABC 9.85", "bust 2",
            "buy x1 100 XYZ 10.00", "sell x2 100 XYZ 10.00");

        string second = Download(server);
        server.AssertReproduces(second, "2017-11-02");
        Assert.Contains("security ABC close=9.80", File.ReadAllLines(second));
        Assert.Contains("10:00:00 bust 1", File.ReadAllLines(second));
        Assert.Contains("expect trade qty=100 price=9.80 buy=b sell=s", File.ReadAllLines(Download(server, "?day=1")));
        Assert.Equal(HttpStatusCode.BadRequest, server.Api.Send("/api/scenario?day=3").Status);
    }

    [Fact]
    public void Each_day_of_a_random_flow_with_every_order_type_is_reproduced()
    {
        foreach (Flow flow in RandomFlow.Seeds(2).Select(seed => RandomFlow.Of(seed)))
        {
            using var server = new ServedTool(flow.ToScenario());
            foreach (var (index, day) in server.Api.Events().GroupBy(each => ApiClient.Pick(each, "date")).Index())
            {
                if (day.Any(each => ApiClient.Pick(each, "event") == "trade"))
                    server.AssertReproduces(Download(server, $"?day={index + 1}"), day.Key);
            }
        }
    }

    private static string Download(ServedTool server, string query = "") =>
        server.Folder.Write("day.bell", server.Api.Send($"/api/scenario{query}").Body);
}
