using Rulebell.Cli.Bench;
using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Rulebooks;
using Rulebell.Formats.Scenarios;

namespace Rulebell.Cli.Tests;

public class BenchVerbTests
{
    private static readonly FlowShape Churn = new(Symbols: 2, Lifetime: 20, Depth: 30);

    [Fact]
    public void A_table_is_counted_once_however_many_rounds_are_timed()
    {
        using var folder = new TempFolder();
        string table = folder.Write("orders.csv", """
            time,action,id,symbol,side,qty,price
            10:00:00,new,s1,ABC,sell,100,10.00
            10:00:01,new,s2,ABC,sell,100,10.01
            10:00:02,new,b1,ABC,buy,150,10.01
            10:00:03,cancel,s2,,,,
            """);

        var result = Tool.Succeeds("bench", table, "--rulebook", "plain", "--format", "json").Json;

        Assert.Equal(4, result.GetProperty("messages").GetInt32());
        Assert.Equal(2, result.GetProperty("trades").GetInt32());
        Assert.Equal(150, result.GetProperty("shares_traded").GetInt32());
        Assert.True(result.GetProperty("messages_per_second").GetDouble() > 0);
    }

    [Theory]
    [InlineData("chrun", "churn")]
    [InlineData("missing.csv", "missing.csv")]
    public void What_is_neither_a_workload_nor_a_file_is_named(string source, string named) =>
        Assert.Contains(named, Tool.Refuses("bench", source));

    [Theory]
    [InlineData("plain")]
    [InlineData("bzx")]
    public void A_built_in_flow_has_no_message_that_is_refused(string rulebook)
    {
        OrderFlow flow = SeededFlow.Draw(Churn, Rulebook.Load(rulebook).On(null), 5_000);

        Assert.DoesNotContain(Play(flow), kind => kind is EventKind.Rejected or EventKind.CancelRejected or EventKind.ReplaceRejected);
    }

    [Fact]
    public void A_flow_written_as_a_table_trades_as_it_does_in_memory()
    {
        using var folder = new TempFolder();
        OrderFlow flow = SeededFlow.Draw(Churn, Rulebook.Load("plain").On(null), 5_000);
        using var table = new MemoryStream();
        FlowTable.Write(flow, table);

        var events = Tool.Succeeds("run", folder.Write("flow.csv", table.ToArray()), "--rulebook", "plain", "--format", "jsonl").JsonLines;

        int trades = Play(flow).Count(kind => kind == EventKind.Trade);
        Assert.True(trades > 0);
        Assert.Equal(trades, events.Count(happened => happened.GetProperty("event").GetString() == "trade"));
    }

    private static List<EventKind> Play(OrderFlow flow)
    {
        Exchange exchange = flow.NewExchange();
        return [.. flow.Commands.SelectMany(command => exchange.Apply(command).ToArray()).Select(happened => happened.Kind)];
    }
}
