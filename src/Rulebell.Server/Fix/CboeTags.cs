namespace Rulebell.Server.Fix;

/// <summary>The tags of its own that Cboe's US equities exchanges take on an order.</summary>
internal static class CboeTags
{
    public const int PreventMemberMatch = 7928;
    public const int DisplayRange = 8020;
    public const int RoutingInst = 9303;
    public const int ExtendedExecInst = 9416;
    public const int DisplayIndicator = 9479;
    public const int MaxRemovePct = 9618;
    public const int CancelOrigOnReject = 9619;
    public const int DiscretionAmount = 9622;
    public const int AttributedQuote = 9732;
}
