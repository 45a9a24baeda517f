using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;

namespace Rulebell.Formats.Scenarios;

/// <summary>A whole script in memory, to be run many times with no parsing. Its securities and members all exist from the start.</summary>
internal sealed record OrderFlow(RuleSet Rules, IReadOnlyList<Setup> Setup, Command[] Commands)
{
    public static OrderFlow Load(Script script)
    {
        (List<Setup> setup, List<Command> commands) = ([], []);
        while (script.Next(out Statement statement))
        {
            if (statement.Setup is null)
                commands.Add(statement.Command);
            else if (statement.Setup is not ExpectLine)
                setup.Add(statement.Setup);
        }

        return new OrderFlow(script.Rules, setup, [.. commands]);
    }

    /// <summary>An exchange that is ready for the first command.</summary>
    public Exchange NewExchange()
    {
        var exchange = new Exchange(Rules);
        foreach (Setup line in Setup)
            line.ApplyTo(exchange);
        return exchange;
    }
}
