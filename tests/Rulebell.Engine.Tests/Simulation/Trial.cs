using Rulebell.Engine.Messages;
using Rulebell.Engine.Tests.Checking;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Simulation;

/// <summary>Plays a flow under the checker, and cuts a failing one down to a scenario that can be read.</summary>
internal static class Trial
{
    private static readonly Func<OrderOptions, OrderOptions>[] Simplifications =
    [
        _ => OrderOptions.None,
        options => options with { Member = null },
        options => options with { Mtp = Mtp.None },
        options => options with { Slide = Slide.Default },
        options => options with { Attributable = false, Retail = false },
        options => options with { Show = null, Range = null },
    ];

    public static IEnumerable<Step> Play(Flow flow)
    {
        Exchange exchange = flow.NewExchange();
        exchange.ReportsQuotes = true;
        foreach (Command command in flow.Commands)
        {
            yield return Apply(exchange, Command.Wait(command.Time));
            yield return Apply(exchange, command);
        }
    }

    /// <summary>The first violation, or the engine's own exception; null if there is neither.</summary>
    public static Exception FaultIn(Flow flow, IEnumerable<Step> steps = null) => Record.Exception(() =>
    {
        var checker = new Checker(flow);
        foreach (Step step in steps ?? Play(flow))
            checker.Check(step);
    });

    public static void AssertSound(Flow flow)
    {
        if (FaultIn(flow) is { } fault)
            Assert.Fail(Report(flow, fault));
    }

    public static string Report(Flow flow, Exception fault)
    {
        Flow least = Shrink(flow, smaller => FaultIn(smaller)?.Message == fault.Message);
        if (FaultIn(least) is not Violation violation)
            return $"{fault}\n{least.ToScenario()}";
        IEnumerable<MarketEvent> last = Play(least).SelectMany(step => step.Events).Select(seen => seen.Event)
            .Where(e => e.Kind is not (EventKind.Quote or EventKind.Nbbo or EventKind.Away or EventKind.AuctionUpdate)).TakeLast(12);
        return $"{violation.Message}: {violation.Subject}\n{least.ToScenario()}{string.Concat(last.Select(e => $"# {e.InBrief()}\n"))}";
    }

    public static Flow Shrink(Flow flow, Func<Flow, bool> fails)
    {
        for (int size = flow.Commands.Count / 2; size >= 1; size /= 2)
            DropRuns(size);
        for (int at = 0; at < flow.Commands.Count; at++)
        {
            foreach (Func<OrderOptions, OrderOptions> simplify in Simplifications)
            {
                if (flow.Commands[at] is { Detail: OrderOptions options } order)
                    Try(flow with { Commands = [.. flow.Commands.Take(at), order with { Detail = simplify(options) }, .. flow.Commands.Skip(at + 1)] });
            }
        }

        while (DropRuns(1) | DropRuns(2))
            Try(flow with { Members = [] });
        Try(flow with { Members = [] });
        return flow;

        bool DropRuns(int size)
        {
            int before = flow.Commands.Count;
            for (int end = before; end > 0; end -= size)
                Try(flow with { Commands = [.. flow.Commands.Take(end - size), .. flow.Commands.Skip(end)] });
            return flow.Commands.Count < before;
        }

        void Try(Flow smaller) => flow = IsInTimeOrder(smaller.Commands) && fails(smaller) ? smaller : flow;
    }

    private static bool IsInTimeOrder(IReadOnlyList<Command> commands) =>
        commands.Zip(commands.Skip(1)).All(pair => pair.First.Kind == CommandKind.NewDay || pair.First.Time <= pair.Second.Time);

    private static Step Apply(Exchange exchange, Command command) => new(
        command,
        [
            .. exchange.Apply(command).ToArray().Select(happened => new Seen(
                happened, exchange.Explain(happened), happened.Kind == EventKind.AwayTrade ? exchange.VenueOf(happened) : null)),
        ]);
}
