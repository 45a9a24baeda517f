using System.Net;
using static Rulebell.Tests.ApiClient;

namespace Rulebell.Cli.Tests;

public sealed class ServeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Send_explain_and_bill_work_on_the_folder_of_a_running_server()
    {
        using var server = new ServerProcess(folder.Root);
        Tool.Succeeds("send", "--data", folder.Root, "--member", "A", "buy", "1", "1000", "ABC", "10.00");
        Tool sent = Tool.Succeeds("send", "--data", folder.Root, "--member", "B", "--format", "jsonl", "sell 1 1000 ABC 10.00");

        Assert.Equal(["accepted 1000", "trade 1000"], sent.JsonLines.Select(each => Pick(each, "event", "qty")));
        Assert.Contains("unknown symbol 'ABD'", Tool.Refuses("send", "--data", folder.Root, "halt ABD"));
        Assert.Contains("Bought 1000 at 10.00 from B/1", Tool.Succeeds("explain", folder.Root, "A/1").Output);
        Assert.Matches("(?s)Bought 1000.*Sold 1000", Tool.Succeeds("explain", folder.Root, "1").Output);
        Assert.Equal(
            [("A", -1), ("B", 1)],
            Tool.Succeeds("bill", folder.Root, "--schedule", "bzx-equities", "--format", "json").Json.GetProperty("members")
                .EnumerateArray()
                .Select(member => (Pick(member, "member"), Math.Sign(member.GetProperty("total").GetDecimal()))));
    }

    [Fact]
    public void A_full_disk_stops_trading_and_all_that_was_acknowledged_is_kept()
    {
        int acknowledged = 0;

        // A bound on the size of files stands in for the disk. The runtime's own mapped file must not come under it.
        using (var server = new ServerProcess(folder.Root, "trap '' XFSZ; ulimit -f 600; export DOTNET_EnableWriteXorExecute=0"))
        {
            HttpStatusCode status;
            while ((status = server.Api.Send("/api/script", $"buy b{acknowledged} 100 ABC 10").Status) == HttpStatusCode.OK)
                Assert.True(++acknowledged < 1000);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
            Assert.Matches("^\\(2, rulebell: trading has stopped: .*the disk is full", server.WaitForExit().ToString());
        }

        using var restarted = new ServerProcess(folder.Root);
        Assert.Equal(acknowledged, restarted.Api.Events().Count(each => Pick(each, "event") == "accepted"));
    }

    [Theory]
    [InlineData("--clock", "fast", "is not wall, manual, or a speed")]
    [InlineData("--clock", "0x", "is not wall, manual, or a speed")]
    [InlineData("--http", "70000", "a port is from 0 to 65535")]
    [InlineData("--limit", "rat=1", "did you mean 'rate'?")]
    [InlineData("--listen", "nowhere", "is not an IP address")]
    public void A_bad_option_is_refused_before_anything_is_stored(string option, string value, string message)
    {
        Assert.Contains(message, Tool.Refuses("serve", "--data", folder.Root, option, value));
        Assert.Empty(Directory.EnumerateFileSystemEntries(folder.Root));
    }

    [Fact]
    public void A_start_that_is_refused_does_not_bind_the_folder_to_its_set_up()
    {
        string tape = folder.Write(
            "tape.csv", "ts_event,action,side,price,size,order_id,symbol\n1500000000000000000,A,B,10.00,100,1,ABC\n");
        string late = folder.Write("late.bell", "security ABC\n11:00 wait\n"), data = folder.PathOf("data");

        Assert.Contains("did you mean 'ABC'?", Tool.Refuses("serve", "--data", data, "--http", "0", "--replay", tape, "--symbol", "ABD"));
        Assert.Contains("before the set-up's last line", Tool.Refuses("serve", late, "--data", data, "--http", "0", "--start", "10:00"));
        using var server = new ServerProcess(data);
        Assert.Equal("trading", Pick(server.Api.Call("/api/books/XYZ")[0], "status"));
    }

    [Fact]
    public void A_folder_with_no_server_or_no_journal_is_named()
    {
        Assert.Contains("no server is running", Tool.Refuses("send", "--data", folder.Root, "wait"));
        Assert.Contains("not a server's data folder", Tool.Refuses("explain", folder.Root, "b1"));
    }
}
