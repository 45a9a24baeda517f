namespace Rulebell.Engine.Values;

/// <summary>A bid and an offer with their sizes. An empty side has <see cref="Price.None"/> and no shares.</summary>
/// <param name="Bid">The price bid.</param>
/// <param name="BidQuantity">The shares bid for.</param>
/// <param name="Ask">The price offered.</param>
/// <param name="AskQuantity">The shares offered.</param>
public readonly record struct Quote(Price Bid, long BidQuantity, Price Ask, long AskQuantity)
{
    internal bool IsTwoSided => Bid.IsSet && Ask.IsSet;

    internal bool IsCrossed => IsTwoSided && Bid > Ask;

    /// <summary>The midpoint, or none for a quote that is one-sided or crossed.</summary>
    internal Price Midpoint => IsTwoSided && Bid <= Ask ? Price.Midpoint(Bid, Ask) : Price.None;

    internal Price PriceOf(Side side) => side.IsBuy() ? Bid : Ask;

    internal long QuantityOf(Side side) => side.IsBuy() ? BidQuantity : AskQuantity;

    internal Quote With(Side side, Price price, long quantity) =>
        side.IsBuy() ? this with { Bid = price, BidQuantity = quantity } : this with { Ask = price, AskQuantity = quantity };

    /// <summary>This quote with one more bid or offer counted in: a better price replaces the side, an equal one adds to it.</summary>
    internal Quote Joined(Side side, Price price, long quantity)
    {
        Price best = PriceOf(side);
        if (price.IsNone || side.IsBeyond(best, price) && best.IsSet)
            return this;
        return With(side, price, price == best ? QuantityOf(side) + quantity : quantity);
    }
}
