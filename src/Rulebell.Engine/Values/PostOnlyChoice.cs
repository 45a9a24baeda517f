namespace Rulebell.Engine.Values;

/// <summary>What Nasdaq does with a Post-Only order that cannot post at its limit.</summary>
public enum PostOnlyChoice : byte
{
    /// <summary>Moves its price.</summary>
    Adjust,

    /// <summary>Cancels it.</summary>
    Cancel,
}
