using Rulebell.BackOffice.Audit.Markets;
using Rulebell.Engine.Values;

namespace Rulebell.BackOffice.Audit.Checks;

/// <summary>One execution to be judged. <see cref="Side"/> is the incoming order's.</summary>
internal sealed record Trade(string Id, DateOnly? Date, Timestamp Time, string Symbol, Side Side, decimal Quantity, Price Price)
{
    /// <summary>The size of the incoming order at its origin.</summary>
    public decimal OrderQuantity { get; init; } = Quantity;

    /// <summary>When the trading center received the order.</summary>
    public Timestamp Received { get; init; } = Time;

    public Party Party { get; init; } = Party.Unknown;

    public Claims Claims { get; init; }

    /// <summary>The shares that the resting order displayed at this price, where the trading center's book is known.</summary>
    public int ShownOnBook { get; init; }

    /// <summary>Whether it makes any of these claims.</summary>
    public bool Has(Claims claims) => (Claims & claims) != 0;
}
