using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;

#pragma warning disable CA1822
namespace Rulebell.Engine;

/// <summary>The exchange: commands in, events out, on one thread. The same commands always give the same events.</summary>
public sealed class Exchange
{
    /// <summary>An exchange at midnight, with no securities.</summary>
    public Exchange(RuleSet rules) => Rules = rules;

    /// <summary>An exchange at midnight that goes on from an earlier day, exactly as <see cref="Command.NewDay"/> would.</summary>
    internal Exchange(RuleSet rules, CarriedState carried) => Rules = rules;

    /// <summary>Today's rules.</summary>
    public RuleSet Rules { get; }

    /// <summary>The time of the latest command.</summary>
    public Timestamp Now => default;

    /// <summary>Whether quote and NBBO events are reported.</summary>
    public bool ReportsQuotes { get; set; }

    /// <summary>How many securities are listed; their numbers run from 1 to this.</summary>
    public int SymbolCount => 0;

    /// <summary>When the next timer is due, so that a live clock knows when to send <see cref="Command.Wait"/>.</summary>
    internal Timestamp NextTimer => Timestamp.Never;

    /// <summary>What the previous day handed to this one; null on a first day.</summary>
    internal CarriedState? Carried => null;

    /// <summary>Adds a security, at any time of day. Any events that this causes come with the next command's.</summary>
    /// <exception cref="ArgumentException">The symbol is already listed, or a value is out of range.</exception>
    public SymbolId List(Security security) => default;

    /// <summary>Sets the standing choices of a member, or of one of its ports.</summary>
    public void Configure(string member, string? port, PortSettings settings) { }

    /// <summary>Fires the timers that are due, then carries out the command. The events are valid until the next call.</summary>
    /// <exception cref="ArgumentException">The command's time is before <see cref="Now"/>, or not within the day.</exception>
    public ReadOnlySpan<MarketEvent> Apply(in Command command) => [];

    /// <summary>The sentence that explains an event by its rule, with the actual numbers; null if no rule decided it.</summary>
    public string? Explain(in MarketEvent happened) => null;

    /// <summary>The security with this symbol, or none.</summary>
    public SymbolId Find(string symbol) => default;

    /// <summary>A security's symbol.</summary>
    public string NameOf(SymbolId symbol) => "";

    /// <summary>The away venue of a routed or away-trade event.</summary>
    public string VenueOf(in MarketEvent happened) => "";

    /// <summary>A live order, or null.</summary>
    public OrderState? FindOrder(ulong id) => null;

    /// <summary>A security's market as it stands.</summary>
    public MarketState StateOf(SymbolId symbol) => default;

    /// <summary>One side of the continuous book by price, best first.</summary>
    public IReadOnlyList<BookLevel> Depth(SymbolId symbol, Side side, int levels = int.MaxValue) => [];

    /// <summary>A security's live orders: bids, then offers, in priority order, then those off the continuous book by entry.</summary>
    public IReadOnlyList<OrderState> OrdersOf(SymbolId symbol) => [];

    internal bool IsLive(ulong id) => false;

    /// <summary>This book's best displayed round lots; cheap enough to ask after every command.</summary>
    internal Quote QuoteOf(SymbolId symbol) => default;

    /// <summary>The shares that would trade before a resting order at its own price.</summary>
    internal long SharesAhead(ulong id) => 0;

    /// <summary>Each away venue's quote, by name.</summary>
    internal IReadOnlyList<(string Venue, Quote Quote, bool SelfHelp)> AwayQuotesOf(SymbolId symbol) => [];

    /// <summary>The fills that matching would give a new order now, changing nothing. Valid until the next call.</summary>
    internal ReadOnlySpan<(ulong RestingId, int Quantity, Price Price)> Preview(in Command order) => [];
}
