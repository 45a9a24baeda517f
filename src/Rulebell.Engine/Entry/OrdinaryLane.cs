using System.Runtime.CompilerServices;
using Rulebell.Engine.Book;
using Rulebell.Engine.Messages;
using Rulebell.Engine.National;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Settling;
using Rulebell.Engine.Time;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Entry;

/// <summary>
/// The short way for most of a real day's messages: a Day limit order that no rule touches and that does not trade, and the
/// cancel or replace of one. It decides nothing: whatever it is unsure of it leaves, untouched, to the full way, and a
/// property test holds the two to the same events. Its methods are not inlined, because inside a caller's loop the
/// compiler would turn their conditional moves into branches.
/// </summary>
internal sealed class OrdinaryLane(Clock clock, EventLog log, OrderStore store, Markets markets, Settler settler)
{
    private readonly Nodes nodes = store.Nodes;
    private readonly OrderIndex index = store.Index;
    private readonly Ladders ladders = store.Ladders;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool TrySubmit(in Command command)
    {
        (Side side, Price price, long quantity) = (command.Side, command.Price, command.Quantity);
        if (markets.Find(command.Symbol) is not { } market || command.TimeInForce != TimeInForce.Day
            || command.Detail is not (null or OrderOptions { IsOrdinary: true }) || !Rests(market, side, price, quantity))
        {
            return false;
        }

        // The two look-ups come before any write, so that the processor can run them side by side.
        (ulong id, SymbolId symbol) = (command.Id, command.Symbol);
        int ladder = Ladders.Of(symbol, side);
        int queue = ladders.QueueFor(ladder, QueueKey.Of(side, price, Tier.Displayed));
        int node = store.Add(id, symbol, side, TimeInForce.Day, (int)quantity);
        if (node == 0)
            return false;
        ladders.Append(ladder, queue, node, quantity);
        if (command.Detail is not null)
            store.SetSender(node, (OrderOptions)command.Detail);

        ref MarketEvent accepted = ref log.Add(EventKind.Accepted, symbol, id, side);
        (accepted.Quantity, accepted.Leaves, accepted.Price) = (quantity, (int)quantity, price);
        ReportPosted(market, id, side, price, (int)quantity);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool TryCancel(in Command command)
    {
        int node = index.Find(command.Id, out int cell);
        ref Node order = ref nodes[node];
        if (node == 0 || order.Detail != 0)
            return false;

        (SymbolId symbol, Side side, int shares) = (order.Symbol, order.Side, order.Leaves);
        Market market = markets.Find(symbol)!;
        log.Add(EventKind.Cancelled, symbol, command.Id, side).Quantity = shares;
        index.Remove(cell);
        ladders.Remove(ref order, shares);
        nodes.Return(node);
        Settle(market);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool TryReduce(in Command command)
    {
        int node = index.Find(command.Id);
        ref Node order = ref nodes[node];
        if (node == 0 || order.Detail != 0 || command.Quantity < 1)
            return false;
        if (command.Quantity >= order.Leaves)
            return TryCancel(command);

        Cut(ref order, (int)command.Quantity, EventKind.Cancelled).Quantity = command.Quantity;
        Settle(markets.Find(order.Symbol)!);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool TryReplace(in Command command)
    {
        int node = index.Find(command.Id);
        ref Node order = ref nodes[node];
        if (node == 0 || order.Detail != 0)
            return false;

        Market market = markets.Find(order.Symbol)!;
        Price was = ladders.PriceOf(order.Queue);
        Price price = command.Has(CommandTraits.HasPrice) ? command.Price : was;
        long leaves = Amender.LeavesAfter(command, order.Leaves, order.Filled);
        if (!Rests(market, order.Side, price, leaves) || leaves + order.Filled > clock.Rules.MaxQuantity)
            return false;

        if (price == was && leaves <= order.Leaves)
        {
            ref MarketEvent cut = ref Cut(ref order, order.Leaves - (int)leaves, EventKind.Replaced);
            (cut.Price, cut.Reason) = (price, Rule.ReplaceKeepsPlace);
            Settle(market);
            return true;
        }

        ref MarketEvent replaced = ref log.Add(EventKind.Replaced, order.Symbol, order.Id, order.Side);
        (replaced.Price, replaced.Leaves, replaced.Reason) = (price, (int)leaves, Rule.ReplaceLosesPlace);
        (Side side, int ladder) = (order.Side, Ladders.Of(order.Symbol, order.Side));
        ladders.Remove(ref order, order.Leaves);
        (order.Leaves, order.Sequence) = ((int)leaves, store.NextSequence());
        ladders.Append(ladder, ladders.QueueFor(ladder, QueueKey.Of(side, price, Tier.Displayed)), node, leaves);
        ReportPosted(market, command.Id, side, price, (int)leaves);
        return true;
    }

    /// <summary>Whether a valid size and price would come to rest as they are: inside the gate, and short of the other side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Rests(Market market, Side side, Price price, long quantity)
    {
        long signed = side.Signed(price);
        return signed <= market.Gate(side) && ladders.IsBelow(Ladders.Of(market.Symbol, side) ^ 1, -signed)
            && price.IsInRange && market.Ticks.Allows(price) && (ulong)(quantity - 1) < (ulong)clock.Rules.MaxQuantity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReportPosted(Market market, ulong id, Side side, Price price, int shares)
    {
        ref MarketEvent posted = ref log.Add(EventKind.Posted, market.Symbol, id, side);
        (posted.Ranked, posted.Displayed, posted.Leaves, posted.Shown) = (price, price, shares, shares);
        Settle(market);
    }

    private ref MarketEvent Cut(ref Node order, int shares, EventKind kind)
    {
        order.Leaves -= shares;
        ladders.Show(order.Queue, -shares);
        ref MarketEvent cut = ref log.Add(kind, order.Symbol, order.Id, order.Side);
        cut.Leaves = cut.Shown = order.Leaves;
        return ref cut;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(Market market)
    {
        market.Version++;
        if (market.IsWatched && (market.Book.Bids.IsStale || market.Book.Offers.IsStale))
            settler.Settle(market);
    }
}
