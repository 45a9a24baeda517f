namespace Rulebell.Engine.Rules;

/// <summary>Marks a property of <see cref="RuleSet"/> that a rulebook file or an override can set.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(string key, string meaning) : Attribute
{
    public string Key => key;

    public string Meaning => meaning;

    /// <summary>The least value of a whole number, or of a price in millionths of a dollar.</summary>
    public long Least { get; init; }

    /// <summary>The greatest value of a whole number or of a percentage.</summary>
    public long Most { get; init; } = long.MaxValue;
}
