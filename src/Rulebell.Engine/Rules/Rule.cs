namespace Rulebell.Engine.Rules;

/// <summary>The rules by number, which is all that the matching path records. The numbers are not stable: store <see cref="RuleInfo.Id"/>.</summary>
internal enum Rule : byte
{
    None,
    PriceTime,
}
