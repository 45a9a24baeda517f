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
/// The short way for most of a real day's messages: an ordinary limit order that no rule touches, which either rests or is
/// filled in full by others like it, and the cancel or replace of one. It decides nothing: whatever it is unsure of it leaves,
/// untouched, to the full way, and a property test holds the two to the same events. Its methods are not inlined, because
/// inside a caller's loop the compiler would turn their conditional moves into branches.
/// </summary>
internal sealed class OrdinaryLane(Clock clock, EventLog log, OrderStore store, Markets markets, Keeper keeper, Tape tape, Settler settler)
{
    private readonly Nodes nodes = store.Nodes;
    private readonly OrderIndex index = store.Index;
    private readonly Ladders ladders = store.Ladders;
    private readonly List<(int Node, int Shares, Price Price)> fills = [];

    [MethodImpl(MethodImplOptions.NoInlining)]
    public bool TrySubmit(in Command command)
    {
        (Side side, Price price, long quantity) = (command.Side, command.Price, command.Quantity);
        if (markets.Find(command.Symbol) is not { } market || command.Detail is not (null or OrderOptions { IsOrdinary: true })
            || !Untouched(market, side, price, quantity))
        {
            return false;
        }

        // Price protection is measured from the best quote, which the gates do not follow.
        if (command.TimeInForce != TimeInForce.Day || !Rests(market, side, price))
            return !clock.Rules.LimitProtection && TryFill(market, command);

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
        Settle(market, side);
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
        Settle(markets.Find(order.Symbol)!, order.Side);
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
        if (!Untouched(market, order.Side, price, leaves) || !Rests(market, order.Side, price)
            || leaves + order.Filled > clock.Rules.MaxQuantity)
        {
            return false;
        }

        if (price == was && leaves <= order.Leaves)
        {
            ref MarketEvent cut = ref Cut(ref order, order.Leaves - (int)leaves, EventKind.Replaced);
            (cut.Price, cut.Reason) = (price, Rule.ReplaceKeepsPlace);
            Settle(market, order.Side);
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

    /// <summary>Whether a size and price are valid, and inside the gate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Untouched(Market market, Side side, Price price, long quantity) =>
        side.Signed(price) <= market.Gate(side) && price.IsInRange && market.Ticks.Allows(price)
        && (ulong)(quantity - 1) < (ulong)clock.Rules.MaxQuantity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Rests(Market market, Side side, Price price) => ladders.IsBelow(Ladders.Of(market.Symbol, side) ^ 1, -side.Signed(price));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryFill(Market market, in Command command)
    {
        if (command.TimeInForce is not (TimeInForce.Day or TimeInForce.Ioc) || !FindFills(market, command) || index.Find(command.Id) != 0)
            return false;

        int left = (int)command.Quantity;
        ref MarketEvent accepted = ref log.Add(EventKind.Accepted, market.Symbol, command.Id, command.Side);
        (accepted.Quantity, accepted.Leaves, accepted.Price, accepted.TimeInForce) = (left, left, command.Price, command.TimeInForce);
        foreach ((int node, int shares, Price price) in fills)
        {
            Remainder resting = keeper.Fill(market.Book, node, shares);
            tape.Trade(market, command.Side, new Remainder(command.Id, left -= shares, 0), resting, shares, price, Rule.PriceTime);
        }

        tape.Conclude(market);
        settler.Settle(market);
        return true;
    }

    /// <summary>Whether ordinary orders fill an order in full, none of them standing through an away quote.</summary>
    private bool FindFills(Market market, in Command command)
    {
        (Side contra, long left) = (command.Side.Opposite(), command.Quantity);
        fills.Clear();
        foreach (int node in ladders.Walk(Ladders.Of(market.Symbol, contra), contra.Signed(command.Price)))
        {
            ref Node resting = ref nodes[node];
            Price price = ladders.PriceOf(resting.Queue);
            if (resting.Detail != 0 || contra.IsBeyond(price, market.Away.Best.PriceOf(command.Side)))
                return false;
            fills.Add((node, (int)Math.Min(left, resting.Leaves), price));
            if ((left -= resting.Leaves) <= 0)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReportPosted(Market market, ulong id, Side side, Price price, int shares)
    {
        ref MarketEvent posted = ref log.Add(EventKind.Posted, market.Symbol, id, side);
        (posted.Ranked, posted.Displayed, posted.Leaves, posted.Shown) = (price, price, shares, shares);
        Settle(market, side);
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
    private void Settle(Market market, Side side)
    {
        market.Version++;
        if (market.Watch != QuoteWatch.None && market.Book[side].IsStale)
            settler.AfterQuoteChange(market, side);
    }
}
