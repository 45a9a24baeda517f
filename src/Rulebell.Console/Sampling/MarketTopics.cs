using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;
using Rulebell.Server.Sequencing;

namespace Rulebell.Web.Sampling;

/// <summary>The exchange's time, the seconds that pass in a real one, and its rules.</summary>
internal sealed record Clock(Timestamp Now, double Speed, RuleSet Rules);

internal sealed record ClockTopic : Topic<Clock>
{
    public override Clock Sample(Desk desk, MarketLog log) => new(desk.Now, desk.Clock.Speed, desk.Day.Rules);
}

/// <summary>The day, for its rules, which do not change while it lasts.</summary>
internal sealed record DayTopic : Topic<Day>
{
    public override Day Sample(Desk desk, MarketLog log) => desk.Day;
}

internal sealed record Listing(MarketState State, long Volume)
{
    public string Symbol => State.Security.Symbol;

    /// <summary>The last sale against the previous close, or against the issue price of a new listing, as a fraction.</summary>
    public decimal? Change => State.Security.Close.Or(State.Security.IssuePrice) is { IsSet: true } start && State.LastSale.IsSet
        ? (State.LastSale.Dollars / start.Dollars) - 1
        : null;

    public static Listing Of(SymbolId symbol, Desk desk, MarketLog log) =>
        new(desk.Exchange.StateOf(symbol), log.Find(symbol)?.Volume ?? 0);
}

internal sealed record ListingsTopic : Topic<Listing[]>
{
    public override Listing[] Sample(Desk desk, MarketLog log) =>
        [.. Enumerable.Range(1, desk.Exchange.SymbolCount).Select(number => Listing.Of(new SymbolId(number), desk, log))];
}

/// <summary>The tape or the notices, of one security or of all, oldest first.</summary>
internal sealed record BulletinTopic(string? Symbol, bool IsTape) : Topic<(string Symbol, Outcome Outcome)[]>
{
    public override (string Symbol, Outcome Outcome)[] Sample(Desk desk, MarketLog log)
    {
        Bulletin? bulletin = Symbol is null ? log.All : log.Find(desk.Day.Find(Symbol))?.Bulletin;
        Outcome[] outcomes = (IsTape ? bulletin?.Tape : bulletin?.Notices)?.OldestFirst() ?? [];
        return Array.ConvertAll(outcomes, outcome => (desk.Day[outcome.Event.Symbol].Symbol, outcome));
    }
}
