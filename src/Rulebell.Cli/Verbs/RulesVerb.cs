using System.CommandLine;
using Rulebell.Cli.Shell;
using Rulebell.Engine.Rules;
using Rulebell.Formats.Input;
using Rulebell.Formats.Narration;
using Rulebell.Formats.Rulebooks;
using static Rulebell.Formats.Output.OutputFormat;

namespace Rulebell.Cli.Verbs;

internal sealed class RulesVerb : Verb
{
    private readonly Argument<string?> id = new("ID") { Description = "One rule, as events name it.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> settings = new("--settings") { Description = "List every setting and its value, in place of the rules." };

    public RulesVerb()
        : base("rules", "List the rules: all of them, one rulebook's, or those in force on a date.", "rulebell rules --date 2016-11-01") =>
        Takes([id, .. SharedOptions.Rules(), settings, SharedOptions.Format(Text, Json, Jsonl, Csv, Markdown)]);

    public override int Run(Invocation call)
    {
        RuleChoice choice = call.Rules;
        RuleSet day = choice.Load().AsOf(choice.Date) with { Date = choice.Date };
        string? wanted = call.Get(id);
        if (call.Get(settings))
        {
            if (wanted is not null)
                throw new InputException("--settings lists them all, and takes no rule");
            if (call.Format is Text or Markdown)
                RuleReference.WriteSettings(call.Out, call.Format, day);
            else
                RuleReference.WriteSettingRows(call.Output, call.Format, day);
            return ExitCode.Done;
        }

        RuleEntry[] entries = Entries(choice, day, wanted);
        if (call.Format == Markdown)
            RuleReference.WriteMarkdown(call.Out, entries);
        else if (call.Format != Text)
            RuleReference.WriteRows(call.Output, call.Format, entries);
        else if (wanted is null)
            RuleReference.WriteList(call.Out, entries);
        else
            RuleReference.WriteOne(call.Out, entries[0]);
        return ExitCode.Done;
    }

    private static RuleEntry[] Entries(RuleChoice choice, RuleSet day, string? wanted)
    {
        bool everyRulebook = choice is { Rulebook: null, Date: null, Settings: [] };
        Rulebook[] rulebooks = everyRulebook ? [.. RulebookFile.Shipped.Select(Rulebook.Load)] : [choice.Load()];
        RuleEntry[] all = RuleEntry.Of(Catalogue.All, day, rulebooks);
        if (wanted is null)
            return [.. all.Where(entry => everyRulebook || (choice.Date is null ? entry.Periods.Count > 0 : entry.InForce))];
        return all.FirstOrDefault(entry => Keywords.IndexOf(wanted, [entry.Rule.Id]) == 0) is { } one
            ? [one]
            : throw new InputException(Wording.Unknown("rule", wanted, all.Select(entry => entry.Rule.Id)));
    }
}
