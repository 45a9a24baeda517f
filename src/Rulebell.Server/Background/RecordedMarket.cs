using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Formats.Scenarios;
using Rulebell.Formats.Tapes;
using Rulebell.Server.Sequencing;

namespace Rulebell.Server.Background;

/// <summary>
/// Plays a tape as the market around the clients. Its orders join the same queues as theirs, and each recorded execution comes in as an
/// immediate order from the other side, so a client that is ahead in the queue gets the fill. The tape does not react to clients.
/// </summary>
internal sealed class RecordedMarket : IParticipant
{
    private static readonly OrderOptions Options = new() { Member = "(tape)" };

    private readonly RecordedFlow flow;
    private readonly Port port;
    private readonly Action<string>? warn;
    private TapeMessage next;

    /// <summary>Goes on after the last message that the journal has of it.</summary>
    public RecordedMarket(RecordedFlow flow, Ports ports, Action<string>? warn)
    {
        (this.flow, port, this.warn) = (flow, ports.Of(Port.Tape, ""), warn);
        ReadOn();
    }

    public Timestamp NextAction { get; private set; }

    public void Act(Desk desk)
    {
        string name = flow.Tape.Symbols.NameOf(next.Symbol);
        if (desk.Day.Find(name).IsNone)
            desk.SetUp(new SecurityLine(new Security(name)));
        Play(desk, desk.Day.Find(name));
        try
        {
            ReadOn();
        }
        catch (Exception fault) when (fault is InputException or IOException)
        {
            warn?.Invoke($"the recorded market stops here: {fault.Message}");
            NextAction = Timestamp.Never;
        }
    }

    private void ReadOn()
    {
        bool isRead;
        do
            isRead = flow.Read(out next);
        while (isRead && (next.Kind == TapeKind.Other || next.IsUnknown || next.Symbol.IsNone || flow.Messages <= port.LastSequence));
        NextAction = isRead ? next.Time : Timestamp.Never;
    }

    private void Play(Desk desk, SymbolId symbol)
    {
        bool isHalted = desk.Exchange.StateOf(symbol).Status == TradingStatus.Halted;
        if (next.Kind == TapeKind.Execute && !next.InCross)
            Enter(desk, Order(symbol, next.Side.Opposite(), TimeInForce.Ioc), $"x{flow.Messages}");
        if (next.Kind is TapeKind.Execute or TapeKind.Reduce or TapeKind.Delete or TapeKind.Replace)
            CutTo(desk, NameOf(next.Id), next.Kind == TapeKind.Replace ? 0 : next.Leaves);
        if (next.Kind is TapeKind.Add or TapeKind.Replace)
            Add(desk, symbol, NameOf(next.Kind == TapeKind.Add ? next.Id : next.NewId));
        else if (next is { Kind: TapeKind.HiddenTrade or TapeKind.Cross, Quantity: > 0 })
            Enter(desk, Command.Print(default, symbol, next.Quantity, next.Price));
        else if (next.Kind == (isHalted ? TapeKind.Resume : TapeKind.Halt))
            Enter(desk, isHalted ? Command.Resume(default, symbol) : Command.Halt(default, symbol));
        else if (next.Kind == TapeKind.Clear)
            Cancel(desk, desk.Exchange.OrdersOf(symbol).Select(order => order.Id));
    }

    /// <summary>
    /// The tape says that this order rested, so it may trade with a client but not with the tape's own orders. Where a file shows only
    /// the top of the book, those that it would hit were cancelled out of sight; in a full one, the book was crossed ahead of an auction.
    /// </summary>
    private void Add(Desk desk, SymbolId symbol, string name)
    {
        Command order = Order(symbol, next.Side, desk.Day.Rules.OrderTypes ? TimeInForce.Gtx : TimeInForce.Day);
        ulong[] hit = [.. desk.Exchange.Preview(order with { Quantity = int.MaxValue }).ToArray().Select(fill => fill.RestingId)];
        if (flow.Tape.IsDepthLimited)
            Cancel(desk, hit);
        else if (hit.Length > 0 && hit.All(id => desk.Floor.Find(id)?.Port == port))
            order = order with { Kind = CommandKind.Restore };
        Enter(desk, order, name);
    }

    /// <summary>Leaves an order no more shares than the tape does. It can have more, where a client took its fill.</summary>
    private void CutTo(Desk desk, string name, long leaves)
    {
        if (port.Orders.TryGetValue(name, out ClientOrder? order)
            && desk.Exchange.FindOrder(order.Id)?.Leaves - leaves is > 0 and long excess)
        {
            Enter(desk, leaves == 0 ? Command.Cancel(default, 0) : Command.Reduce(default, 0, excess), name);
        }
    }

    private void Cancel(Desk desk, IEnumerable<ulong> ids)
    {
        foreach (ClientOrder order in ids.Select(desk.Floor.Find).OfType<ClientOrder>().Where(order => order.Port == port))
            CutTo(desk, order.Name, 0);
    }

    private Command Order(SymbolId symbol, Side side, TimeInForce timeInForce) =>
        Command.New(default, 0, symbol, side, next.Quantity, next.Price, timeInForce, Options);

    private string NameOf(ulong id) => $"t{flow.Tape.Spell(id)}";

    private void Enter(Desk desk, in Command command, string? name = null)
    {
        var request = new Request(port) { Command = command, Sequence = flow.Messages };
        (request.ClientId, request.TargetId) = request.EntersOrder ? (name, default(string)) : (null, name);
        desk.Enter(request);
    }
}
