using Rulebell.BackOffice.Audit.Markets;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;

namespace Rulebell.BackOffice.Audit.Tables;

/// <summary>Protected quotes. Each row replaces both sides of one venue's quote.</summary>
internal sealed class QuoteTable(DateOnly? day) : AuditTable(day)
{
    private readonly Column venue = Optional("venue", "exchange"), selfHelp = Optional("self_help");
    private readonly Column bid = new("bid", "bid price"), bidSize = Optional("bid_qty", "bid size");
    private readonly Column ask = new("ask", "ask price", "offer"), askSize = Optional("ask_qty", "ask size", "offer size");

    public Table Open(InputFile file, Spelling spelling) => Open(file, spelling, venue, bid, bidSize, ask, askSize, selfHelp);

    /// <summary>The current row. A table with no venues holds the best of them all.</summary>
    public (string Symbol, QuoteRow Row) Row()
    {
        var ((bidPrice, bidShares), (askPrice, askShares)) = (SideIn(bid, bidSize), SideIn(ask, askSize));
        string name = !venue.IsPresent ? "the market" : venue.Pooled().ToUpperInvariant();
        return (Symbol, new QuoteRow(Moment, name, new Quote(bidPrice, bidShares, askPrice, askShares), Party, selfHelp.Flag()));
    }

    /// <summary>A size of nought empties the side; with no size the price stands, but gives the display exception nothing.</summary>
    private static (Price, long) SideIn(Column price, Column size)
    {
        Price shown = PriceIn(price);
        if (shown.IsNone || size.HasNoValue)
            return (shown, 0);
        return size.Whole() switch
        {
            0 => default,
            > 0 and <= int.MaxValue and var shares => (shown, shares),
            _ => throw size.Error("is not a number of shares"),
        };
    }
}

internal readonly record struct QuoteRow((DateOnly? Date, Timestamp Time) When, string Venue, Quote Quote, Party Party, bool SelfHelp);
