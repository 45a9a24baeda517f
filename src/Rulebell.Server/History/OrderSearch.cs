using System.Text;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Events;
using Rulebell.Formats.Narration;
using Rulebell.Formats.Orders;
using Rulebell.Server.Journal;
using Rulebell.Server.Sequencing;

namespace Rulebell.Server.History;

/// <summary>
/// Finds what explains an order, or an auction, in a journal. An order answers to its first id, to any that a replace gave it, and to
/// either behind <c>MEMBER/</c>. Members choose their ids freely, so one id can find an order of each, on each gateway.
/// </summary>
/// <param name="subject">What is asked about.</param>
/// <param name="owner">If given, only this member's orders are found.</param>
internal sealed class OrderSearch(string subject, string? owner = null)
{
    private const int Suggestible = 10_000;

    private readonly string[] parts = subject.Split('/', 2);
    private readonly HashSet<ulong> renamed = [];
    private readonly OrderedDictionary<Key, Found> found = [];

    /// <summary>The auctions that the subject names; if there is none, and no order, its fault says so.</summary>
    public Inquiry General { get; } = new(subject);

    public IReadOnlyList<(string? Member, Inquiry Inquiry)> Orders => [.. found.Select(each => (each.Key.Member, each.Value.Inquiry))];

    public OrderSearch Run(StoredEvents stored)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(parts[^1]);
        for (long number = 1, last = stored.Journal.Last; number <= last; number++)
            renamed.UnionWith(stored.Journal.Decode(number, batch => batch.Steps.AsSpan().IndexOf(wanted) < 0 ? [] : RenamedIn(batch)));

        var general = new RenderedRows(General.Add);
        foreach (EventDecoder happened in stored.After(0))
        {
            Add(happened);
            if (found.Count == 0 && (IsShared(happened.Event.Kind) || happened is { Event.Kind: EventKind.Accepted, Seq: < Suggestible }))
                happened.WriteTo(general);
        }

        return this;
    }

    private static bool IsShared(EventKind kind) =>
        kind is EventKind.Busted or EventKind.Auction or EventKind.AuctionCandidate or EventKind.AuctionExtended;

    private List<ulong> RenamedIn(BatchRecord batch) =>
    [
        .. from step in StepCodec.Read(batch, new Ports())
           where step is { Command.Kind: CommandKind.Replace, Refusal: null } && IsSubject(step.Port.Member, step.ClientId)
           select step.Command.Id,
    ];

    private bool IsSubject(string? member, string? id) =>
        id == subject || (parts is [var whose, var rest] && whose == member && rest == id);

    private void Add(EventDecoder happened)
    {
        if (happened.Event.Kind is EventKind.CancelRejected or EventKind.ReplaceRejected)
        {
            if (Match(happened.Event.Id, happened.Order) is { } asked)
                (found.GetValueOrDefault(asked) ?? EndedOrderOf(asked.Member) ?? Open(asked)).AddRefusal(happened);
            return;
        }

        Found? buyer = Match(happened.Event.Id, happened.Order) is { } buy ? Open(buy) : null;
        Found? seller = Match(happened.Event.SellId, happened.Seller) is { } sell ? Open(sell) : null;
        buyer?.Add(happened);
        if (seller != buyer)
            seller?.Add(happened);
        if (!IsShared(happened.Event.Kind) || (owner is not null && happened.Event.Kind == EventKind.AuctionCandidate))
            return;
        foreach (Found each in found.Values)
            each.Add(happened);
    }

    private Key? Match(ulong id, OrderName? order) =>
        order is { } named && Key.Of(named) is var key && (owner ?? key.Member) == key.Member
        && (IsSubject(key.Member, key.Name) || renamed.Contains(id))
            ? key
            : null;

    private Found Open(Key key) => found.GetValueOrDefault(key) ?? (found[key] = new Found(key));

    /// <summary>A request that comes too late is stored under its sender and the id that it gave, not under its order's.</summary>
    private Found? EndedOrderOf(string? sender) => found.LastOrDefault(each =>
        (sender ?? each.Key.Member) == each.Key.Member && each.Value.Inquiry.Current is { IsOpen: false }).Value;

    private sealed record Key(string? Member, string? Port, string Name)
    {
        public static Key Of(OrderName order) => new(order.Options?.Member, order.Options?.Port, order.Text);
    }

    private sealed class Found
    {
        private readonly Key key;

        // A decoder keeps one way of naming for each writer.
        private readonly RenderedRows rows, refusals;

        public Found(Key key)
        {
            this.key = key;
            Inquiry = new Inquiry(key.Name);
            (rows, refusals) = (new RenderedRows(Inquiry.Add), new RenderedRows(Inquiry.Add));
        }

        public Inquiry Inquiry { get; }

        // The other side of a trade may have the same id.
        public void Add(EventDecoder happened) => happened.WriteTo(rows, (_, order) =>
            order.Text == key.Name && Key.Of(order) != key ? order with { Text = $"{order.Options?.Member}/{key.Name}" } : order);

        public void AddRefusal(EventDecoder happened) => happened.WriteTo(refusals, (_, order) => order with { Text = key.Name });
    }
}
