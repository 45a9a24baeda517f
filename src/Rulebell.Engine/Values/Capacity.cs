namespace Rulebell.Engine.Values;

/// <summary>For whom a member trades.</summary>
public enum Capacity : byte
{
    /// <summary>For a customer.</summary>
    Agency,

    /// <summary>For its own account.</summary>
    Principal,

    /// <summary>For its own account, to fill a customer's order at the same price.</summary>
    Riskless,
}
