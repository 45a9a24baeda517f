using Rulebell.Engine.Rules;
using Rulebell.Formats.Input;

namespace Rulebell.Formats.Rulebooks;

/// <summary>The rulebook, date and settings that a user asked for; what is null was left open.</summary>
internal sealed record RuleChoice(string? Rulebook = null, DateOnly? Date = null)
{
    public const string DefaultRulebook = "bzx";

    /// <summary>Overrides as <c>KEY=VALUE</c>.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    public IEnumerable<Assignment> Overrides =>
        Settings.Select(pair => Setting.Parse(pair, cause => new InputException($"--set: {cause}")));

    /// <summary>The rulebook with the overrides.</summary>
    public Rulebook Load(string otherwise = DefaultRulebook) => Rulebooks.Rulebook.Load(Rulebook ?? otherwise).With(Overrides);

    /// <summary>The rules of the chosen day.</summary>
    public RuleSet Resolve(string otherwise = DefaultRulebook) => Load(otherwise).On(Date);
}
