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
/// either behind <c>MEMBER/</c>. Members choose their ids freely, so one id can find an order of each.
/// </summary>
/// <param name="subject">What is asked about.</param>
/// <param name="owner">If given, only this member's orders are found.</param>
internal sealed class OrderSearch(string subject, string? owner = null)
{
    private const int Suggestible = 10_000;

    private readonly string[] parts = subject.Split('/', 2);
    private readonly HashSet<ulong> renamed = [];
    private readonly OrderedDictionary<(string? Member, string Name), Found> found = [];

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
        Found? buyer = Match(happened.Event.Id, happened.Order), seller = Match(happened.Event.SellId, happened.Seller);
        buyer?.Add(happened);
        if (seller != buyer)
            seller?.Add(happened);
        if (!IsShared(happened.Event.Kind) || (owner is not null && happened.Event.Kind == EventKind.AuctionCandidate))
            return;
        foreach (Found each in found.Values)
            each.Add(happened);
    }

    private Found? Match(ulong id, OrderName? order)
    {
        if (order is not { Text: var name, Options: var options } || !(IsSubject(options?.Member, name) || renamed.Contains(id)))
            return null;
        if ((owner ?? options?.Member) != options?.Member)
            return null;
        return found.GetValueOrDefault((options?.Member, name)) ?? (found[(options?.Member, name)] = new Found(options?.Member, name));
    }

    private sealed class Found
    {
        private readonly RenderedRows rows;
        private readonly Func<ulong, OrderName, OrderName> shown;

        public Found(string? member, string name)
        {
            Inquiry = new Inquiry(name);
            rows = new RenderedRows(Inquiry.Add);

            // The other side of a trade may have the same id.
            shown = (_, order) => order.Text == name && order.Options?.Member != member
                ? order with { Text = $"{order.Options?.Member}/{name}" }
                : order;
        }

        public Inquiry Inquiry { get; }

        public void Add(EventDecoder happened) => happened.WriteTo(rows, shown);
    }
}
