using Rulebell.Engine.Values;

namespace Rulebell.Engine.Messages;

/// <summary>One price on one side of the book. A slid order's shown shares count at its displayed price.</summary>
/// <param name="Price">The price.</param>
/// <param name="Shown">The shares displayed there.</param>
/// <param name="Hidden">The hidden and reserve shares ranked there.</param>
/// <param name="Orders">The orders ranked there if hidden, or displayed there.</param>
public readonly record struct BookLevel(Price Price, long Shown, long Hidden, int Orders);
