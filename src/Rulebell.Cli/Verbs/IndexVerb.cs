using System.CommandLine;
using Rulebell.BackOffice.Index;
using Rulebell.BackOffice.Working;
using Rulebell.Cli.Shell;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;

namespace Rulebell.Cli.Verbs;

/// <summary>What <c>index run</c> and <c>index roll</c> share: the hedge's inputs, the settings and the output.</summary>
internal abstract class IndexVerb : Verb
{
    private readonly Option<string[]> underlying =
        Files("--underlying", "Closes of the large-cap ETFs, with their options volume if several.");
    private readonly Option<string[]> chains = Files("--chains", "Option chains. Without them a model prices the puts.");
    private readonly Option<string> ratio = SharedOptions.Own<string>("--q-ratio", "FILE", "The Q ratio, which turns the hedge on.");
    private readonly Option<DateOnly?> from = SharedOptions.Date("--from", "The first day.");
    private readonly Option<DateOnly?> to = SharedOptions.Date("--to", "The last day.");
    private readonly Option<string[]> set =
        SharedOptions.Own<string[]>("--set", "KEY=VALUE", "Changes a setting of the index. Repeatable.");

    protected IndexVerb(string name, string description, string example)
        : base(name, description, example) =>
        Takes([
            underlying, chains, ratio, from, to, set, .. SharedOptions.Spelling(),
            SharedOptions.Out("Write the levels, holdings, rebalance log and chart here."),
            SharedOptions.Format(OutputFormat.Text, OutputFormat.Json, OutputFormat.Csv),
        ]);

    public override int Run(Invocation call)
    {
        IndexSettings settings = (call.Get(set) ?? []).Aggregate(new IndexSettings(), (all, one) => all.With(one));
        var hedge = new HedgeData(
            PriceFiles.Etfs(call.Get(underlying) ?? [], call.Spelling),
            call.Get(ratio) is { } path ? CompanyFiles.QRatio(path, call.Spelling) : new([]),
            ChainFiles.Read(call.Get(chains) ?? [], call.Spelling));
        IndexHistory history = Plan(call, hedge, settings).Run(call.Get(from), call.Get(to));
        if (history.Rebalances.Count(step => step.Action == RebalanceAction.NoData) is > 0 and var gaps)
            call.Warn($"{Wording.Count(gaps, "rebalance")} lacked data, so the levels are not those of the filed method; see the log");

        if (call.OutFolder is { } folder)
            IndexReport.WriteFolder(folder, history);
        if (call.Format == OutputFormat.Json)
            Results.WriteJson(call.Output, history);
        else if (call.Format == OutputFormat.Csv)
            Results.WriteCsv(call.Output, history.Levels);
        else
            IndexReport.WriteText(call.Out, history);
        return ExitCode.Done;
    }

    protected static Option<string[]> Files(string name, string description) =>
        new(name) { HelpName = "PATH...", Description = description, AllowMultipleArgumentsPerToken = true };

    protected abstract IndexPlan Plan(Invocation call, HedgeData hedge, IndexSettings settings);
}
