using Rulebell.Engine.Book;
using Rulebell.Engine.Messages;
using Rulebell.Engine.National;
using Rulebell.Engine.Rules;
using Rulebell.Engine.Settling;
using Rulebell.Engine.Time;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Entry;

/// <summary>Takes in a new order: a flat ladder of checks, any conversion, and then on its way.</summary>
internal sealed class Intake(
    Clock clock, EventLog log, OrderStore store, Markets markets, Keeper keeper, Dispatcher dispatcher, Settler settler)
{
    public void Submit(in Command command)
    {
        Ticket sent = Ticket.Of(command);
        Market? market = markets.Find(command.Symbol);
        bool forIpo = market is not null && IpoTerms.Govern(market, clock.Rules);
        Ticket ticket = forIpo ? IpoTerms.Convert(sent) : sent;
        if (Refuses(command, market, ticket, out Reason refusal) || forIpo && Applies(IpoTerms.Refusal(sent), out refusal)
            || BreaksRule(market!, ticket, out refusal))
        {
            log.Add(EventKind.Rejected, market?.Symbol ?? default, command.Id, command.Side).Reason = refusal;
            return;
        }

        Order order = Accept(command, ticket);
        for (Terms changed = forIpo ? sent.Terms & IpoTerms.Changed : 0; changed != 0; changed &= ~changed.First())
            keeper.Report(EventKind.Converted, order, IpoTerms.Why(changed.First(), ticket.TimeInForce));
        if (ticket.Options.Expire is { } expire && expire < clock.Schedule.EntryEnd)
            clock.Set(expire, AlarmKind.Expiry, order.Symbol, order.Id);
        dispatcher.Dispatch(market!, order, arrives: true);
        settler.Settle(market!);
    }

    /// <summary>Puts an order on the book as a tape recorded it.</summary>
    public void Restore(in Command command)
    {
        Ticket ticket = Ticket.Of(command);
        Market? market = markets.Find(command.Symbol);
        if (Refuses(command, market, ticket, out Reason refusal))
        {
            log.Add(EventKind.Rejected, market?.Symbol ?? default, command.Id, command.Side).Reason = refusal;
            return;
        }

        Order order = Accept(command, ticket);
        order.Ranked = order.Displayed = order.Limit;
        keeper.ReportPlace(EventKind.Posted, order, default);
        keeper.Rest(order);
        if (command.Has(CommandTraits.AtFront))
            keeper.Promote(order, order.Node, Tier.Displayed);
        store.Compact(order);
        settler.Settle(market!);
    }

    private static bool Applies(in Reason reason, out Reason refusal)
    {
        refusal = reason;
        return reason.Applies;
    }

    /// <summary>What no rulebook accepts.</summary>
    private bool Refuses(in Command command, Market? market, in Ticket ticket, out Reason refusal) =>
        Applies(market is null ? Rule.UnknownSymbol : store.Index.Find(command.Id) != 0 ? Rule.DuplicateId : Rule.None, out refusal)
        || Applies(PriceChecks.Size(ticket.Quantity, clock.Rules), out refusal)
        || Applies(PriceChecks.Prices(market!, ticket, clock.Rules), out refusal);

    private bool BreaksRule(Market market, in Ticket ticket, out Reason refusal) =>
        Applies(SessionChecks.Check(market, ticket, clock), out refusal)
        || Applies(TermChecks.Check(ticket, clock.Rules, clock.Now), out refusal)
        || Applies(PriceChecks.AgainstMarket(market, ticket, clock.Rules, dispatcher.WorksNow(market, ticket.TimeInForce)), out refusal);

    private Order Accept(in Command command, in Ticket ticket)
    {
        int node = store.Add(command.Id, command.Symbol, ticket.Side, ticket.TimeInForce, (int)ticket.Quantity);
        Order order = store.Attach(node, ticket.Limit.GetValueOrDefault(), ticket.Options);
        ref MarketEvent accepted = ref keeper.Report(EventKind.Accepted, order, default);
        (accepted.Quantity, accepted.Price, accepted.TimeInForce) = (order.Leaves, order.Limit, order.TimeInForce);
        return order;
    }
}
