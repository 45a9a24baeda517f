using Rulebell.BackOffice.Holdings;

namespace Rulebell.BackOffice.Index;

/// <summary>What one holding adds to a fund's assets. No value is "no data".</summary>
internal sealed record ValuedHolding(string Symbol, decimal? Shares, decimal? Price, decimal? Value, string Source);

/// <summary>A fund's assets at given prices, for each of its shares. One holding with no price leaves the whole with no value.</summary>
internal sealed record IndicativeValue(decimal? PerShare, decimal? Assets, decimal SharesOutstanding, IReadOnlyList<ValuedHolding> Holdings)
{
    public string Cite { get; } = "BZX Rule 14.11(c), Intraday Indicative Value; SR-BatsBZX-2017-46";

    public string Rounding { get; } = "The value of a share is rounded to four decimals, halves away from zero.";

    /// <summary>With no <paramref name="prices"/>, those in the holdings file are used.</summary>
    public static IndicativeValue Of(Portfolio fund, decimal sharesOutstanding, IReadOnlyDictionary<string, decimal>? prices)
    {
        List<ValuedHolding> valued = [.. fund.Holdings.Select(holding => Value(holding, prices))];
        decimal? assets = valued.TrueForAll(each => each.Value is not null) ? valued.Sum(each => each.Value) : null;
        decimal? perShare = assets is { } known ? Math.Round(known / sharesOutstanding, 4, MidpointRounding.AwayFromZero) : null;
        return new(perShare, assets, sharesOutstanding, valued);
    }

    private static ValuedHolding Value(Holding holding, IReadOnlyDictionary<string, decimal>? prices)
    {
        // The price of cash or a bond is a quote per 100 of face, and a future's gains are already in the cash.
        if (holding.IsCashLike || holding.Class is AssetClass.Government or AssetClass.Bond or AssetClass.Future)
            return new(holding.Symbol, holding.Shares, null, holding.MarketValue, "stated market value");

        decimal? price = prices is null ? holding.Price : prices.TryGetValue(holding.Symbol, out decimal given) ? given : null;
        decimal? value = holding.Shares * price * (holding.Multiplier ?? (holding.IsOption ? 100 : 1));
        return prices is null && holding.MarketValue is { } stated
            ? new(holding.Symbol, holding.Shares, price, stated, "stated market value")
            : new(
                holding.Symbol, holding.Shares, price, value,
                value is not null ? "shares times price" : price is null ? "no price" : "no shares");
    }
}
