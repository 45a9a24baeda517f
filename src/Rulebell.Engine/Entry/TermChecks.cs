using Rulebell.Engine.Rules;
using Rulebell.Engine.Values;

namespace Rulebell.Engine.Entry;

/// <summary>Checks that an order's instructions exist under today's rules, agree with each other, and have usable values.</summary>
internal static class TermChecks
{
    private const Terms Plain = Terms.MarketPrice | Terms.LimitPrice | Terms.TifDay | Terms.TifGtc | Terms.Immediate;
    private const Terms AuctionOnly = Terms.OnOpen | Terms.OnClose;

    private static readonly Price MostDiscretion = new(99_990_000);

    private static readonly (Terms These, Terms Exclude)[] Exclusions =
    [
        (Terms.PostOnly, Terms.PartialPost),
        (Terms.AddsOnly, Terms.Route | Terms.MarketPrice | Terms.Immediate | Terms.Discretion),
        (Terms.PartialPost, Terms.Peg),
        (Terms.Show | Terms.Attributable, Terms.Hidden | Terms.HiddenPeg | Terms.RetailImprove),
        (Terms.Show, Terms.MarketPrice | Terms.Min),
        (Terms.Route, Terms.Peg | Terms.Sweep | Terms.Min | Terms.TifFok),
        (Terms.Sweep, Terms.MarketPrice | Terms.Peg | Terms.Stop),
        (Terms.Discretion, Terms.MarketPrice | Terms.Immediate | Terms.HiddenPeg | Terms.PegMarketMaker),
        (Terms.Stop, Terms.Peg),
        (Terms.PegMarketMaker, Terms.Hidden | Terms.Immediate),
        (Terms.PegSupplemental, Terms.Immediate),
        (Terms.RetailImprove, Terms.Retail | Terms.MarketPrice | Terms.Peg | Terms.Immediate | Terms.Route | Terms.Discretion | Terms.Stop
            | Terms.Sweep),
        (AuctionOnly, Terms.Peg | Terms.Stop | Terms.Min | Terms.Discretion | Terms.AddsOnly | Terms.Sweep | Terms.Route
            | Terms.RetailImprove),
    ];

    private static readonly (Terms These, Terms Need)[] Requirements =
    [
        (Terms.TifMoo | Terms.TifMoc, Terms.MarketPrice),
        (Terms.TifLoo | Terms.TifLloo | Terms.TifLoc | Terms.TifLloc, Terms.LimitPrice),
        (Terms.TifGtd, Terms.Expire),
        (Terms.Expire, Terms.TifGtd),
        (Terms.Range, Terms.Show),
        (Terms.Offset, Terms.PegPrimary | Terms.PegMarket),
        (Terms.Min, Terms.Hidden | Terms.HiddenPeg | Terms.Immediate),
    ];

    public static Reason Check(in Ticket ticket, RuleSet rules, Timestamp now)
    {
        Terms terms = ticket.Terms;
        if ((terms & ~Plain) == 0)
            return default;
        Terms unknown = !rules.OrderTypes ? terms & ~Plain : !rules.Sessions ? terms & AuctionOnly : Terms.None;
        if (unknown != 0)
            return new Reason(Rule.NotOffered, unknown.First());
        if (terms.HasAny(Terms.PartialPost) && !rules.PartialPost)
            return Rule.PartialPostWithdrawn;

        foreach ((Terms these, Terms exclude) in Exclusions)
        {
            if (terms.HasAny(these) && terms.HasAny(exclude))
                return new Reason(Rule.Contradiction, (terms & these).First(), (terms & exclude).First());
        }

        foreach ((Terms these, Terms need) in Requirements)
        {
            if (terms.HasAny(these) && !terms.HasAny(need))
                return new Reason(Rule.MissingTerm, (terms & these).First(), need);
        }

        if (rules.NasdaqOrders && ticket.Options is { PostOnly: true, Hidden: true, Peg: Peg.None })
            return new Reason(Rule.Contradiction, Terms.PostOnly, Terms.Hidden);
        return Values(ticket, now);
    }

    private static Reason Values(in Ticket ticket, Timestamp now) => ticket.Options switch
    {
        { Show: < 1 or > int.MaxValue } options => new Reason(Rule.TermCount, Terms.Show, options.Show.Value, int.MaxValue),
        { Range: { } range, Show: { } show } when range < 0 || range > show => new Reason(Rule.TermAllowance, Terms.Range, range, show),
        { Min: { } min } when min < 1 || min > ticket.Quantity => new Reason(Rule.TermCount, Terms.Min, min, ticket.Quantity),
        { PartialPost: < 0 or > 100 } options => new Reason(Rule.TermAllowance, Terms.PartialPost, options.PartialPost.Value, 100),
        { Discretion: { } amount } when amount < Price.Min || amount > MostDiscretion =>
            new Reason(Rule.TermAmount, Terms.Discretion, amount, MostDiscretion),
        { Offset: var offset } when Price.Distance(offset, Price.None) > Price.Max =>
            new Reason(Rule.TermAmount, Terms.Offset, offset, Price.Max),
        { Peg: Peg.Primary, Hidden: false } options when ticket.Side.Signed(options.Offset) > 0 =>
            new Reason(Rule.DisplayedPegOffset, options.Offset),
        { Expire: { } expire } when expire <= now => new Reason(Rule.ExpiryPassed, expire),
        _ => default,
    };
}
