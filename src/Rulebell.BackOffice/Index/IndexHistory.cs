namespace Rulebell.BackOffice.Index;

/// <summary>What a run of the index gives. These records are also the shape of the JSON result.</summary>
internal sealed record IndexHistory(
    IReadOnlyList<string> Notes, IReadOnlyList<IndexLevel> Levels, IReadOnlyList<Rebalance> Rebalances, IReadOnlyList<Position> Holdings);

/// <summary>
/// A close. There is no level on a day when no held stock has a price; <paramref name="Carried"/> counts older closes used.
/// </summary>
internal sealed record IndexLevel(DateOnly Date, decimal? Level, decimal? Stocks, decimal? Puts, int Carried);

internal enum RebalanceAction { Reconstitute, SellPuts, BuyPuts, NoHedge, NoData }

internal sealed record Rebalance(DateOnly Date, RebalanceAction Action, decimal? Value, string Working, string Cite);

/// <summary>A holding at the close of a day. Weights are percentages, and a put's shares are units of its underlying.</summary>
internal sealed record Position(
    DateOnly Date, string Symbol, string AssetClass, string? Sector, decimal? Score, decimal Shares, decimal Price, decimal MarketValue,
    decimal Weight, decimal? PurchaseWeight)
{
    /// <summary>Stated so that a reader of the file does not take a put's units for contracts of 100.</summary>
    public int Multiplier { get; } = 1;
}
