using Rulebell.Engine.Messages;
using Rulebell.Formats.Events;
using Rulebell.Server.Journal;

namespace Rulebell.Server.History;

/// <summary>
/// What a member may see of the events: those of its own orders, without who took the other side, and the market's state.
/// </summary>
internal static class MemberView
{
    public static bool Shows(string member, EventDecoder happened) => happened.Order is { } order
        ? order.Options?.Member == member || happened.Seller?.Options?.Member == member
        : happened.Event.Kind is not (EventKind.AuctionCandidate or EventKind.Refused);

    /// <summary>An event as a member sees it; all of it for the operator, who is null.</summary>
    public static RenderedEvent Of(string? member, RenderedEvent happened) =>
        member is null || happened.Kind != EventKind.Trade ? happened
        : happened[EventKey.BuyMember] != member ? happened.Without(EventKey.Buy, EventKey.BuyLeaves, EventKey.BuyMember)
        : happened[EventKey.SellMember] != member ? happened.Without(EventKey.Sell, EventKey.SellLeaves, EventKey.SellMember)
        : happened;
}
