using Rulebell.Engine.Values;

namespace Rulebell.Engine.Tests.Checking;

/// <summary>A quoted price with its shares. The default is an empty side.</summary>
internal readonly record struct Level(decimal? Price, long Shares);

/// <summary>One security's market, rebuilt from commands and events. A side is 1 for bids and -1 for offers.</summary>
internal sealed class SeenMarket(Security security)
{
    public Security Security => security;

    public Regime Rules { get; private set; }

    public List<SeenOrder> Orders { get; } = [];

    /// <summary>Failing venues are left out.</summary>
    public Dictionary<(string Venue, int Side), Level> Away { get; } = [];

    public TradingStatus Status { get; set; }

    public (decimal? Lower, decimal? Upper) Bands { get; set; }

    public (LimitState State, TimeSpan Since) Luld { get; set; }

    public bool Restricted { get; set; }

    public bool AwaitsIpo { get; set; } = !security.IssuePrice.IsNone;

    public bool LeftTestGroup { get; set; }

    /// <summary>The last quote and NBBO that the exchange published.</summary>
    public (Quote Own, Quote National) Published { get; set; }

    /// <summary>The order that is trading its way in, and the national market that it found.</summary>
    public (SeenOrder Order, bool Crossed, decimal? Midpoint) Arrival { get; set; }

    /// <summary>The auction whose trades are being reported, with its shares still to come and the bid before it.</summary>
    public (AuctionKind Kind, decimal Price, long Shares, decimal? Bid) Auction { get; set; }

    public PilotGroup Pilot =>
        Rules.HasPilot && !LeftTestGroup && security.Close.Dollars is 0 or >= 1 ? security.Pilot : PilotGroup.None;

    public long Lot => security.Lot ?? (Rules.IsPlain ? 1 : 100);

    public bool IsTrading => Status == TradingStatus.Trading;

    public void StartDay(Regime rules)
    {
        Away.Clear();
        (Rules, Bands, Luld, Published) = (rules, default, default, default);
        Status = rules.IsPlain && Status != TradingStatus.Halted ? TradingStatus.Trading : TradingStatus.Closed;
    }

    public void Arrive(SeenOrder order) => Arrival = (order, National(1, order).Price > National(-1, order).Price, Midpoint(_ => true));

    public decimal? Midpoint(Func<SeenOrder, bool> counts) => (National(1, counts).Price + National(-1, counts).Price) / 2;

    public decimal? Band(int side) => side > 0 ? Bands.Upper : Bands.Lower;

    public bool IsInsideBands(decimal price) => !(price < Bands.Lower || price > Bands.Upper);

    public decimal TickAt(decimal price) => Pilot >= PilotGroup.G1 ? 0.05m : price >= 1 ? Rules.Tick : 0.0001m;

    public bool IsOnTick(decimal price) => price % TickAt(price) == 0;

    /// <summary>The nearest tick that is no more aggressive than a price.</summary>
    public decimal OnTick(int side, decimal price) => side * Math.Floor(side * price / TickAt(price)) * TickAt(price);

    /// <summary>The away quotes that count: none above the upper band for a bid, or below the lower for an offer.</summary>
    public IEnumerable<Level> Protected(int side) =>
        Away.Where(quote => quote.Key.Side == side && !(quote.Value.Price * side > Band(side) * side)).Select(quote => quote.Value);

    public decimal? BestAway(int side) => Protected(side).Aggregate(default(Level), (best, quote) => Join(side, best, quote)).Price;

    public decimal? BestShown(int side) => Top(side, 1, _ => true).Price;

    /// <summary>This book's best displayed round lots; odd lots at one price add up.</summary>
    public Level Own(int side, Func<SeenOrder, bool> counts) => Top(side, Lot, counts);

    public Level National(int side, SeenOrder without = null) => National(side, order => order != without);

    public Level National(int side, Func<SeenOrder, bool> counts) => Protected(side).Aggregate(
        Own(side, order => counts(order) && !order.Beyond(order.Displayed, Band(side))), (best, quote) => Join(side, best, quote));

    private static Level Join(int side, Level best, Level other) =>
        other.Price == best.Price ? best with { Shares = best.Shares + other.Shares }
        : best.Price is null || (side > 0 ? other.Price > best.Price : other.Price < best.Price) ? other
        : best;

    private Level Top(int side, long lot, Func<SeenOrder, bool> counts)
    {
        for (decimal? passed = null; ;)
        {
            Level best = default;
            foreach (SeenOrder order in Orders)
            {
                if (order.Sign == side && order.Shown > 0 && !order.Reaches(order.Displayed, passed) && counts(order))
                    best = Join(side, best, new Level(order.Displayed, order.Shown));
            }

            if (best.Price is null || best.Shares >= lot)
                return best with { Shares = best.Shares / lot * lot };
            passed = best.Price;
        }
    }
}
