using CsCheck;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Tests.Simulation;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Auctions;

public class AuctionPriceTests
{
    /// <summary>Half the books reach past the 10% collar; the rest are packed near $10.00, where ties are common.</summary>
    private static readonly Gen<Bid[]> Books = Gen.OneOf(5, 200).SelectMany(cents => Gen.Select(
        Gen.Bool, Gen.Int[1, 5], Gen.Int[-cents, cents], Gen.Int[0, 11],
        (buys, lots, away, type) => new Bid(buys, lots * 100, type == 0 ? null : 10 + (away * 0.01m), type)).Array[0, 14]);

    [Theory]
    [InlineData("open", TimeInForce.Loo, true)]
    [InlineData("close", TimeInForce.Loc, true)]
    [InlineData("company ipo", TimeInForce.Day, false)]
    [InlineData("etp ipo", TimeInForce.Day, true)]
    [InlineData("pause", TimeInForce.Day, false)]
    [InlineData("halt", TimeInForce.Day, false)]
    [InlineData("volatility close", TimeInForce.Loc, true)]
    public void The_price_is_the_best_of_a_search_over_every_tick(string name, TimeInForce limited, bool collared) =>
        Seeded.Sample(Gen.Select(Books, Gen.Bool, Gen.Bool), 150, sample =>
        {
            (Bid[] book, bool since2017, bool quoted) = sample;
            Occasion occasion = Occasion.Named(name);
            bool scheduled = occasion.Kind is AuctionKind.Open or AuctionKind.Close;
            Command away = Command.Away(occasion.Entry, Occasion.Symbol, "ARCA", quoted ? new Quote(10.01m, 100, 10.04m, 100) : default);
            Flow flow = occasion.With(
                new DateOnly(since2017 ? 2017 : 2016, 3, 1),
                [away, .. book.Select((bid, at) => bid.ToOrder(occasion, (ulong)at, limited)), Command.Wait(occasion.Due)]);
            Trial.AssertSound(flow);

            // The closing collar lies around the midpoint even where the tie-break price is the last sale.
            decimal midpoint = quoted ? 10.025m : 10;
            decimal? centre = !collared ? null : occasion.Kind == AuctionKind.Ipo ? 10 : midpoint;
            (decimal price, long shares) = Search(book, scheduled ? midpoint : 10, centre, leastImbalance: scheduled && since2017);
            MarketEvent[] events = [.. Trial.Play(flow).Last(step => step.Events.Length > 0).Events.Select(seen => seen.Event)];
            long unpriced =
                book.Where(bid => bid.Limit is null).GroupBy(bid => bid.Buys).Max(side => (long?)side.Sum(bid => bid.Shares)) ?? 0;
            if (occasion.Kind is AuctionKind.Ipo or AuctionKind.Halt && unpriced > shares)
            {
                Assert.Contains(events, e => e is { Kind: EventKind.AuctionExtended, Extension: ExtensionReason.MarketOrders });
                return;
            }

            MarketEvent auction = Assert.Single(events, e => e.Kind == EventKind.Auction);
            Assert.Equal((occasion.Kind, shares > 0 ? price : 10, shares), (auction.Auction, auction.Price.Dollars, auction.Quantity));
        });

    private static (decimal Price, long Shares) Search(Bid[] book, decimal tieBreak, decimal? centre, bool leastImbalance) => (
        from price in Enumerable.Range(700, 601).Select(cents => cents * 0.01m).Append(tieBreak)
        where !(Math.Abs(price - centre ?? 0) > centre * 0.10m)
        let buys = book.Where(bid => bid.Buys && !(price > bid.Limit)).Sum(bid => bid.Shares)
        let sells = book.Where(bid => !bid.Buys && !(price < bid.Limit)).Sum(bid => bid.Shares)
        orderby Math.Min(buys, sells) descending, leastImbalance ? Math.Abs(buys - sells) : 0, Math.Abs(price - tieBreak), price
        select (price, Math.Min(buys, sells))).First();

    private sealed record Bid(bool Buys, long Shares, decimal? Limit, int Type)
    {
        public Command ToOrder(Occasion occasion, ulong id, TimeInForce limited) => Command.New(
            occasion.Entry, id, Occasion.Symbol, Buys ? Side.Buy : Side.Sell, Shares, Limit,
            Limit is not null || limited == TimeInForce.Day ? limited : limited == TimeInForce.Loo ? TimeInForce.Moo : TimeInForce.Moc,
            new OrderOptions { Hidden = Type == 1, Show = Type == 2 ? 100 : null });
    }
}
