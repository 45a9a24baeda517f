using System.Text.Json;
using System.Text.Json.Serialization;
using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;
using Rulebell.Formats.Events;
using Rulebell.Formats.Input;
using Rulebell.Formats.Narration;
using Rulebell.Formats.Output;
using Rulebell.Server.History;

namespace Rulebell.Server.Http;

/// <summary>A security as the routes show it. The names of these properties, in snake case, are the keys of the JSON.</summary>
internal class SecurityView(MarketState state)
{
    public string Symbol => state.Security.Symbol;

    public string Status => state.Status.Word();

    public string Luld => state.LimitState.Word();

    public bool Restricted => state.Restricted;

    public decimal? Bid => Dollars(state.Quote.Bid);

    public long BidQty => state.Quote.BidQuantity;

    public decimal? Ask => Dollars(state.Quote.Ask);

    public long AskQty => state.Quote.AskQuantity;

    public decimal? Last => Dollars(state.LastSale);

    public decimal? Lower => Dollars(state.LowerBand);

    public decimal? Upper => Dollars(state.UpperBand);

    private static decimal? Dollars(Price price) => price.IsNone ? null : price.Dollars;
}

internal sealed class BookView(Exchange exchange, SymbolId symbol, int depth, bool seesHidden) : SecurityView(exchange.StateOf(symbol))
{
    [JsonPropertyOrder(1)]
    public IReadOnlyList<LevelView> Bids { get; } =
        Levels(exchange.Depth(symbol, Side.Buy, seesHidden ? depth : int.MaxValue), depth, seesHidden);

    [JsonPropertyOrder(1)]
    public IReadOnlyList<LevelView> Asks { get; } =
        Levels(exchange.Depth(symbol, Side.Sell, seesHidden ? depth : int.MaxValue), depth, seesHidden);

    private static List<LevelView> Levels(IEnumerable<BookLevel> levels, int depth, bool seesHidden) =>
    [
        .. levels.Where(level => seesHidden || level.Shown > 0).Take(depth)
            .Select(level => new LevelView(level.Price.Dollars, level.Shown, level.Hidden, level.Orders))
            .Select(level => seesHidden ? level : level with { Hidden = null, Orders = null }),
    ];
}

/// <summary>One price of a book: the shares displayed and, for the operator, those hidden and the count of orders.</summary>
internal sealed record LevelView(decimal Price, long Qty, long? Hidden, int? Orders);

internal sealed class OrderView(OrderLife life, string? member, string? viewer)
{
    public string Id => life.Id;

    public string? Member => member;

    public string? Symbol => life.Events[0][EventKey.Symbol];

    public string? Side => life.Events[0][EventKey.Side];

    public string Status => life switch
    {
        { IsOpen: true } => "open",
        { Events: [{ Kind: not EventKind.Accepted }, ..] } => "rejected",
        _ => life.Events.Last(each => each.Kind is EventKind.Accepted or EventKind.Trade or EventKind.AwayTrade or EventKind.Cancelled).Kind
            is EventKind.Trade or EventKind.AwayTrade ? "filled" : "cancelled",
    };

    public decimal Leaves => life.Leaves;

    public decimal Filled => life.Filled;

    public JsonElement Events
    {
        get
        {
            using var json = new MemoryStream();
            RowWriter rows = RowFormats.Create(OutputFormat.Json, json, EventTable.Fields);
            foreach (RenderedEvent happened in life.Events)
                MemberView.Of(viewer, happened).WriteTo(rows);
            rows.Finish();
            return JsonElement.Parse(json.ToArray());
        }
    }
}

/// <summary>The exchange's date, if it has one, its time, and the seconds that pass in a real one.</summary>
internal sealed record ClockView(DateOnly? Date, string Time, double Speed);

/// <summary>A connection to a gateway. One that has ended says why.</summary>
internal sealed record ClientView(string Gateway, string? Member, string Address, string? Ended, IReadOnlyList<MessageView> Messages);

internal sealed record MessageView(string Direction, string Text);
