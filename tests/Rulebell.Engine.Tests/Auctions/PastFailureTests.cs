using Rulebell.Engine.Messages;
using Rulebell.Engine.Tests.Checking;
using Rulebell.Engine.Tests.Simulation;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Auctions;

/// <summary>Two ways in which real IPO auctions have failed.</summary>
public class PastFailureTests
{
    private static readonly SymbolId Symbol = Occasion.Symbol;

    private static readonly OrderOptions[] Types =
    [
        new(), new() { Hidden = true }, new() { Show = 100 }, new() { Show = 200, Range = 100 }, new() { Hidden = true, Min = 200 },
        new() { PostOnly = true }, new() { PartialPost = 50 }, new() { Discretion = 0.05m }, new() { Stop = 10m }, new() { Iso = true },
        new() { TradeAtIso = true }, new() { Route = true }, new() { Attributable = true }, new() { Retail = true },
        new() { RetailImprove = true }, new() { Mtp = Mtp.Decrement }, new() { Slide = Slide.Multiple }, new() { Slide = Slide.Cancel },
        .. Enum.GetValues<Peg>().Skip(1).Select(peg => new OrderOptions { Peg = peg }),
    ];

    /// <summary>BATS, March 2012: the step from the auction to continuous trading failed on certain orders.</summary>
    [Theory]
    [MemberData(nameof(Occasion.Names), MemberType = typeof(Occasion))]
    public void Every_order_type_with_every_time_in_force_comes_through_the_auction(string name)
    {
        Occasion occasion = Occasion.Named(name);
        var cases =
            from year in (int[])[2012, 2017]
            from options in Types
            from timeInForce in Enum.GetValues<TimeInForce>()
            from limit in (decimal?[])[null, 10.02m]
            select (year, options with { Expire = timeInForce == TimeInForce.Gtd ? Timestamp.At(16, 30) : null }, timeInForce, limit);
        int accepted = 0;
        foreach ((int year, OrderOptions options, TimeInForce timeInForce, decimal? limit) in cases)
        {
            // The orders buy and sell in turn. One with a limit is larger than the other side, so that part of it is left over.
            (Side side, Side other) = accepted % 2 == 0 ? (Side.Buy, Side.Sell) : (Side.Sell, Side.Buy);
            Timestamp after = occasion.Due.PlusSeconds(1);
            Flow flow = occasion.With(
                new DateOnly(year, 3, 1),
                [
                    Command.Away(occasion.Entry, Symbol, "ARCA", new Quote(9.95m, 100, 10.05m, 100)),
                    Command.New(
                        occasion.Entry, 1, Symbol, side, limit is null ? 200 : 500, side == Side.Buy ? limit : 20 - limit,
                        timeInForce, options),
                    Command.New(occasion.Entry, 2, Symbol, other, 300, 10m, TimeInForce.Gtx),
                    Command.New(after, 3, Symbol, other, 100, 10m, TimeInForce.Gtx),
                    Command.New(after, 4, Symbol, side, 100, 10m, TimeInForce.Gtx),
                ]);
            flow = flow with { Commands = [.. flow.Commands, Command.NewDay(flow.RulesOn(new DateOnly(year, 3, 2)))] };

            Step[] steps = [.. Trial.Play(flow)];
            Assert.True(Trial.FaultIn(flow, steps) is null, flow.ToScenario());
            MarketEvent[] events = [.. steps.SelectMany(step => step.Events).Select(seen => seen.Event)];
            Assert.Contains(events, e => e.Kind == EventKind.Auction && e.Auction == occasion.Kind && e.Time == occasion.Due);
            Assert.Contains(events, e => e.Kind == EventKind.Trade && e.Aggressor is not null && e.Time == after);
            accepted += events.Count(e => e is { Kind: EventKind.Accepted, Id: 1 });
        }

        Assert.InRange(accepted, 200, int.MaxValue);
    }

    /// <summary>Nasdaq, May 2012: each cancel restarted the calculation, so the auction did not finish.</summary>
    [Fact]
    public void An_ipo_auction_under_a_stream_of_cancels_ends_on_time_and_on_the_current_book()
    {
        Occasion ipo = Occasion.Named("company ipo");
        Exchange exchange = ipo.With(new DateOnly(2012, 5, 18), []).NewExchange();
        exchange.Apply(ipo.Before[0]);
        exchange.Apply(Command.New(ipo.Entry, 0, Symbol, Side.Sell, 999_900, 10m));
        for (ulong id = 1; id <= 9_000; id++)
            exchange.Apply(Command.New(ipo.Entry, id, Symbol, Side.Buy, 100, 10m));

        // One cancel each nanosecond, through the auction: order 4,000's comes at its very instant, and so too late.
        var events = new List<MarketEvent>();
        for (int id = 1; id <= 9_000; id++)
            events.AddRange(exchange.Apply(Command.Cancel(new Timestamp(ipo.Due.Nanoseconds + id - 4_000), (ulong)id)));

        MarketEvent auction = Assert.Single(events, e => e.Kind == EventKind.Auction);
        Assert.Equal((ipo.Due, 500_100), (auction.Time, auction.Quantity));
        Assert.Equal(Enumerable.Range(1, 3_999), events.Where(e => e.Kind == EventKind.Cancelled).Select(e => (int)e.Id));
        Assert.Equal(Enumerable.Range(4_000, 5_001), events.Where(e => e.Kind == EventKind.Trade).Select(e => (int)e.BuyId));
        Assert.Equal(TradingStatus.Trading, exchange.StateOf(Symbol).Status);
    }
}
