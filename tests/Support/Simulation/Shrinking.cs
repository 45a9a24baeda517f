using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Tests;

/// <summary>Cuts a failing flow down, by dropping commands and options for as long as it still fails.</summary>
internal static class Shrinking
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

    public static Flow Shrink(this Flow flow, Func<Flow, bool> fails)
    {
        for (int size = flow.Commands.Count / 2; size >= 1; size /= 2)
            DropRuns(size);
        for (int at = 0; at < flow.Commands.Count; at++)
        {
            foreach (Func<OrderOptions, OrderOptions> simplify in Simplifications)
            {
                if (flow.Commands[at] is not { Detail: OrderOptions options } order)
                    continue;
                Command simpler = order with { Detail = simplify(options) };
                Try(flow with { Commands = [.. flow.Commands.Take(at), simpler, .. flow.Commands.Skip(at + 1)] });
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
}
