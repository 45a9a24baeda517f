using Rulebell.Engine.Values;

namespace Rulebell.Engine.Messages;

/// <summary>A live order as it stands now.</summary>
public readonly record struct OrderState
{
    /// <summary>Its id.</summary>
    public ulong Id { get; internal init; }

    /// <summary>Its security.</summary>
    public SymbolId Symbol { get; internal init; }

    /// <summary>Its side.</summary>
    public Side Side { get; internal init; }

    /// <summary>Its time in force, after any conversion.</summary>
    public TimeInForce TimeInForce { get; internal init; }

    /// <summary>Its instructions, after any conversion.</summary>
    public OrderOptions Options { get; internal init; }

    /// <summary>Its limit, or none.</summary>
    public Price Limit { get; internal init; }

    /// <summary>The price at which it trades, or none while it is off the continuous book.</summary>
    public Price Ranked { get; internal init; }

    /// <summary>The price at which it is shown, or none.</summary>
    public Price Displayed { get; internal init; }

    /// <summary>The shares still open.</summary>
    public int Leaves { get; internal init; }

    /// <summary>The shares displayed.</summary>
    public int Shown { get; internal init; }

    /// <summary>The shares traded so far.</summary>
    public long Filled { get; internal init; }
}
