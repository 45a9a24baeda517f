using Spectre.Console;

namespace Rulebell.Cli.Shell;

/// <summary>A bar on standard error, drawn only for someone who is watching, and wiped when the work ends.</summary>
internal static class ProgressBar
{
    /// <summary>Does the work, which is given a way to report its share done, from 0 to 1; or null if there is no bar.</summary>
    public static T Show<T>(Invocation call, string label, Func<Action<double>?, T> work)
    {
        if (!call.IsInteractive)
            return work(null);

        // Left to itself, the library would draw no bar when standard output is redirected.
        var settings = new AnsiConsoleSettings { Out = new AnsiConsoleOutput(call.Error), Interactive = InteractionSupport.Yes };
        return AnsiConsole.Create(settings).Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: 1);
                return work(share => task.Value = share);
            });
    }
}
