namespace Rulebell.Formats.Rulebooks;

/// <summary>The rulebook, date and settings that a user asked for; what is null was left open.</summary>
internal sealed record RuleChoice(string? Rulebook = null, DateOnly? Date = null)
{
    /// <summary>Overrides as <c>KEY=VALUE</c>.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];
}
