using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Formats.Securities;
using Rulebell.Formats.Tapes;
using Rulebell.Research.Measures;

namespace Rulebell.Research.Flows;

/// <summary>
/// Plays a tape as orders, under any rules. Unlike a replay it lets the engine's fills stand, so the book drifts from the recorded
/// one. The drift is bounded, because no order outlives its last message on the tape.
/// </summary>
internal sealed class TapePlayer
{
    private const int PauseMinutes = 5;

    private readonly RecordedFlow flow;
    private readonly SecurityList securities;
    private readonly Meter meter;
    private readonly Exchange exchange;
    private readonly OwnOrders? own;
    private readonly Dictionary<SymbolId, SymbolId> listed = [];
    private readonly Queue<Command> resumes = new();
    private Timestamp now;
    private long adds, crossingAdds;
    private ulong incomingId = ulong.MaxValue;

    public TapePlayer(RecordedFlow flow, Variant variant, SecurityList securities, Findings findings, OwnScript? script)
    {
        // Recorded quotes count odd lots. The user's own settings come after these, and so override them.
        string[] settings =
            ["round-lot=1", "tiered-lots=off", .. script is null ? [] : (string[])["order-types=on"], .. variant.Rules.Settings];
        exchange = new Exchange((variant.Rules with { Settings = settings }).Resolve("plain"));
        (this.flow, Variant, this.securities, meter) = (flow, variant, securities, new Meter(exchange, findings) { Listener = Hear });
        own = script is null ? null : new OwnOrders(script, meter, List);
    }

    public Variant Variant { get; }

    public void Play(in TapeMessage message)
    {
        if (message.Kind == TapeKind.Other || message.Symbol.IsNone)
            return;
        AdvanceTo(Timestamp.Later(now, message.Time));
        if (!listed.TryGetValue(message.Symbol, out SymbolId symbol))
            listed[message.Symbol] = symbol = List(flow.Tape.Symbols.NameOf(message.Symbol));
        if (message is { Kind: TapeKind.HiddenTrade or TapeKind.Cross } or { Kind: TapeKind.Execute, IsUnknown: true, InCross: false })
            Print(symbol, message);
        else if (!message.IsUnknown)
            Follow(symbol, message);

        // A replace does not say what price it left, and a clear leaves all.
        bool hasPrice = message.Kind is not (TapeKind.Replace or TapeKind.Clear);
        own?.ReviewQueues(symbol, hasPrice ? (message.Side, exchange.TicksOf(symbol).Passive(message.Side, message.Price)) : null);
    }

    public Run Finish()
    {
        List<string> warnings = [.. flow.Tape.Warnings];
        if (own is not null)
        {
            string[] recorded = [.. flow.Tape.Symbols.Names.Where(name => flow.IsChosen(flow.Tape.Symbols.Intern(name)))];
            if (own.Script.Symbols.Except(recorded).FirstOrDefault() is { } absent)
                throw InputException.In(own.Script.Name, $"not on the tape: {Wording.Unknown("symbol", absent, recorded)}");
            if (own.Script.End > now)
            {
                warnings.Add($"The tape ends at {now.ToShortString()} and your orders at {own.Script.End.ToShortString()}. Those after it "
                    + "meet a frozen book, and that time counts in the measures: do not rely on their fills, or on spread and depth.");
            }

            AdvanceTo(Timestamp.Later(now, own.Script.End));
        }

        meter.Finish(now);
        string[] doubts = flow.Tape.IsShallow || crossingAdds * 100 > adds
            ? ["These figures cannot be trusted: the file lacks messages, as one of few price levels does, so its book is wrong."]
            : [];
        return new Run(FlowKind.Recorded, exchange.Rules, meter.Findings) { Own = own, Warnings = [.. warnings, .. doubts] };
    }

    private SymbolId List(string name) => exchange.Find(name) is { IsNone: false } known
        ? known
        : meter.List(Variant.Adapt((securities.Find(name, exchange.Rules.Date) ?? new Security(name)) with { Symbol = name }));

    /// <summary>An own order comes before the tape's messages of the same instant.</summary>
    private void AdvanceTo(Timestamp time)
    {
        while (true)
        {
            Timestamp resume = resumes.TryPeek(out Command next) ? next.Time : Timestamp.Never;
            Timestamp order = own?.NextTime ?? Timestamp.Never;
            if (Timestamp.Earlier(Timestamp.Earlier(resume, order), exchange.NextTimer) is var due && due > time)
                break;
            if (exchange.NextTimer == due)
                meter.AdvanceTo(due);
            else if (order == due)
                own!.PlayNext();
            else if (exchange.StateOf(resumes.Dequeue().Symbol).Status == TradingStatus.Paused)
                meter.Apply(next);
        }

        now = time;
    }

    private void Follow(SymbolId symbol, in TapeMessage message)
    {
        bool IsHalted() => exchange.StateOf(symbol).Status == TradingStatus.Halted;
        switch (message.Kind)
        {
            case TapeKind.Add:
                Add(symbol, message.Id, message);
                break;
            case TapeKind.Replace:
                meter.Apply(Command.Cancel(now, message.Id));
                Add(symbol, message.NewId, message);
                break;
            case TapeKind.Delete:
                meter.Apply(Command.Cancel(now, message.Id));
                break;
            case TapeKind.Execute when !message.InCross:
                Execute(symbol, message);
                break;
            case TapeKind.Reduce or TapeKind.Execute:
                meter.Apply(Command.Reduce(now, message.Id, message.Quantity));
                break;
            case TapeKind.Halt when !IsHalted():
                meter.Apply(Command.Halt(now, symbol));
                break;
            case TapeKind.Resume when IsHalted():
                meter.Apply(Command.Resume(now, symbol));
                break;
            case TapeKind.Clear:
                Withdraw(exchange.OrdersOf(symbol).Select(order => order.Id));
                break;
        }
    }

    private void Add(SymbolId symbol, ulong id, in TapeMessage message)
    {
        RuleSet rules = exchange.Rules;
        Price price = meter.Fit(symbol, message.Side, message.Price, now);
        Command order = Command.New(
            now, id, symbol, message.Side, message.Quantity, price, rules.Sessions && rules.OrderTypes ? TimeInForce.Gtx : TimeInForce.Day);

        adds++;
        if (exchange.StateOf(symbol).Status == TradingStatus.Halted)
        {
            // In a halt the recorded book may be crossed.
            order = order with { Kind = CommandKind.Restore };
        }
        else if (price.IsInRange && exchange.Preview(order with { Quantity = int.MaxValue }) is { IsEmpty: false } hit)
        {
            // The tape says that this order rested, so those that it crosses may have been cancelled out of the file's sight.
            ulong[] crossed = [.. hit.ToArray().Select(fill => fill.RestingId).Where(IsRecorded)];
            crossingAdds += crossed is [] ? 0 : 1;
            Withdraw(flow.Tape.IsDepthLimited ? crossed : []);
        }

        meter.Apply(order);
    }

    /// <summary>
    /// The taker pays what the recorded order now asks, so that rounding does not turn a marketable order into a passive one.
    /// </summary>
    private void Execute(SymbolId symbol, in TapeMessage message)
    {
        while (exchange.IsLive(incomingId))
            incomingId--;
        Price price = meter.Fit(symbol, message.Side, message.Price, now);
        meter.Apply(Command.New(now, incomingId, symbol, message.Side.Opposite(), message.Quantity, price, TimeInForce.Ioc));
        if (message.Leaves == 0 && exchange.IsLive(message.Id))
            Withdraw([message.Id]);
    }

    private bool IsRecorded(ulong id) => exchange.IsLive(id) && own?.Has(id) != true;

    private void Withdraw(IEnumerable<ulong> ids)
    {
        foreach (ulong id in ids.Where(IsRecorded))
        {
            meter.Note(Sum.Withdrawn, now);
            meter.Apply(Command.Cancel(now, id));
        }
    }

    /// <summary>A trade with an order that this book never had counts as another market's: it moves bands and stops, and no more.</summary>
    private void Print(SymbolId symbol, in TapeMessage message)
    {
        bool opens = message.Kind == TapeKind.Cross && now >= Timestamp.At(9, 30) && now < Timestamp.At(9, 31);
        if (message.Quantity > 0 && message.Price.IsInRange)
            meter.Apply(Command.Print(now, symbol, message.Quantity, message.Price, opens ? PrintKind.Open : PrintKind.Regular));
    }

    /// <summary>The tape cannot end a pause that it never had, so that is done here, as the listing market would.</summary>
    private void Hear(ReadOnlySpan<MarketEvent> events)
    {
        own?.Hear(events);
        foreach (ref readonly MarketEvent happened in events)
        {
            bool pauses = happened is { Kind: EventKind.Status, Status: TradingStatus.Paused };
            if (pauses && exchange.StateOf(happened.Symbol).AuctionDue is null)
                resumes.Enqueue(Command.Resume(happened.Time.PlusMinutes(PauseMinutes), happened.Symbol));
        }
    }
}
