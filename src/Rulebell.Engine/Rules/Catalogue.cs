namespace Rulebell.Engine.Rules;

/// <summary>Every rule that the engine can cite.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<RuleInfo> All { get; } =
    [
        new(Rule.PriceTime, "price-time", "BATS Rule 11.12(a)", Sourcing.Unconfirmed, "The best price trades first, then the oldest order.", ""),
    ];

    public static RuleInfo Of(Rule rule) => All[(int)rule - 1];

    public static RuleInfo? Find(string id) => All.FirstOrDefault(rule => rule.Id == id);
}
