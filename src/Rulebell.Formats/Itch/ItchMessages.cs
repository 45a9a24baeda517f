using Rulebell.Engine.Values;
using Rulebell.Formats.Wire;

namespace Rulebell.Formats.Itch;

/// <summary>What every ITCH message starts with, and the symbol that goes with its locate code. Locate 0 is no security.</summary>
internal readonly record struct ItchHeader(Timestamp Time, int Locate = 0, string Stock = "", int Tracking = 0);

/// <summary>The fields of a Stock Directory message. A space means "not available".</summary>
internal readonly record struct StockDirectory(
    char Market, char FinancialStatus, long Lot, char RoundLotsOnly, char IssueClass, string IssueSubType, char Authenticity,
    char Threshold, char Ipo, char Tier, char Etp, long Leverage, char Inverse);

/// <summary>The fields of a Net Order Imbalance Indicator.</summary>
internal readonly record struct Imbalance(
    long Paired, long Unpaired, char Direction, Price Far, Price Near, Price Reference, char Cross, char Variation);

/// <summary>Writes TotalView-ITCH 5.0 messages.</summary>
internal static class ItchMessages
{
    public const int StockLength = 8;

    public static void SystemEvent(this MessageWriter to, in ItchHeader at, char code) => to.Head('S', at).Letter(code).End();

    public static void Directory(this MessageWriter to, in ItchHeader at, in StockDirectory entry) =>
        to.Head('R', at).Stock(at).Letter(entry.Market).Letter(entry.FinancialStatus).Number(entry.Lot, 4).Letter(entry.RoundLotsOnly)
            .Letter(entry.IssueClass).Text(entry.IssueSubType, 2).Letter(entry.Authenticity).Letter(entry.Threshold).Letter(entry.Ipo)
            .Letter(entry.Tier).Letter(entry.Etp).Number(entry.Leverage, 4).Letter(entry.Inverse).End();

    public static void TradingAction(this MessageWriter to, in ItchHeader at, char state, string reason = "") =>
        to.Head('H', at).Stock(at).Letter(state).Letter(' ').Text(reason, 4).End();

    public static void ShortSaleStatus(this MessageWriter to, in ItchHeader at, char action) =>
        to.Head('Y', at).Stock(at).Letter(action).End();

    public static void BreakerStatus(this MessageWriter to, in ItchHeader at, char level) => to.Head('W', at).Letter(level).End();

    public static void IpoQuoting(this MessageWriter to, in ItchHeader at, Timestamp release, char qualifier, Price price) =>
        to.Head('K', at with { Locate = 0 }).Stock(at).Number(release.Nanoseconds / Timestamp.Second, 4).Letter(qualifier).Price(price)
            .End();

    public static void AuctionCollar(this MessageWriter to, in ItchHeader at, Price reference, Price upper, Price lower, long extensions) =>
        to.Head('J', at).Stock(at).Price(reference).Price(upper).Price(lower).Number(extensions, 4).End();

    /// <summary>A, or F if the order bears its member's name.</summary>
    public static void Add(this MessageWriter to, in ItchHeader at, ulong order, Side side, long shares, Price price, string? member)
    {
        to.Head(member is null ? 'A' : 'F', at).Number(order, 8).Letter(side.IsBuy() ? 'B' : 'S').Number(shares, 4).Stock(at).Price(price);
        (member is null ? to : to.Text(member, 4)).End();
    }

    public static void Executed(this MessageWriter to, in ItchHeader at, ulong order, long shares, long match) =>
        to.Head('E', at).Number(order, 8).Number(shares, 4).Number(match, 8).End();

    public static void ExecutedAt(
        this MessageWriter to, in ItchHeader at, ulong order, long shares, long match, bool prints, Price price) =>
        to.Head('C', at).Number(order, 8).Number(shares, 4).Number(match, 8).Letter(prints ? 'Y' : 'N').Price(price).End();

    public static void Cancel(this MessageWriter to, in ItchHeader at, ulong order, long shares) =>
        to.Head('X', at).Number(order, 8).Number(shares, 4).End();

    public static void Delete(this MessageWriter to, in ItchHeader at, ulong order) => to.Head('D', at).Number(order, 8).End();

    public static void Replace(this MessageWriter to, in ItchHeader at, ulong order, ulong newOrder, long shares, Price price) =>
        to.Head('U', at).Number(order, 8).Number(newOrder, 8).Number(shares, 4).Price(price).End();

    /// <summary>The order is always 0 and the side always B, so that nothing is told of what still rests unseen.</summary>
    public static void HiddenTrade(this MessageWriter to, in ItchHeader at, long shares, Price price, long match) =>
        to.Head('P', at).Number(0, 8).Letter('B').Number(shares, 4).Stock(at).Price(price).Number(match, 8).End();

    public static void CrossTrade(this MessageWriter to, in ItchHeader at, long shares, Price price, long match, char cross) =>
        to.Head('Q', at).Number(shares, 8).Stock(at).Price(price).Number(match, 8).Letter(cross).End();

    public static void BrokenTrade(this MessageWriter to, in ItchHeader at, long match) => to.Head('B', at).Number(match, 8).End();

    public static void Indicator(this MessageWriter to, in ItchHeader at, in Imbalance now) =>
        to.Head('I', at).Number(now.Paired, 8).Number(now.Unpaired, 8).Letter(now.Direction).Stock(at).Price(now.Far).Price(now.Near)
            .Price(now.Reference).Letter(now.Cross).Letter(now.Variation).End();

    private static MessageWriter Head(this MessageWriter to, char type, in ItchHeader at) =>
        to.Start(type).Number(at.Locate, 2).Number(at.Tracking, 2).Number(at.Time.Nanoseconds, 6);

    private static MessageWriter Stock(this MessageWriter to, in ItchHeader at) => to.Text(at.Stock, StockLength);
}
