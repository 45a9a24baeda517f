using System.Text.RegularExpressions;

namespace Rulebell.BackOffice.Listing;

/// <summary>Recognises the names that holdings files give to markets.</summary>
internal static partial class Venues
{
    /// <summary>Null for a name that is absent or unfamiliar, which is never taken for either answer.</summary>
    public static bool? IsUsExchange(string? name) =>
        name is null ? null : Elsewhere().IsMatch(name) ? false : UsExchange().IsMatch(name) ? true : null;

    [GeneratedRegex(
        @"^(nyse|new york stock|american stock|amex|arca|nasdaq|cboe|bats|bzx|iex|investors exchange|"
        + "ise|miax|box|phlx|xnys|xnas|xase|arcx|xcbo)",
        RegexOptions.IgnoreCase)]
    private static partial Regex UsExchange();

    [GeneratedRegex(
        @"\b(otc\w*|pink|unlisted|no market|private|non-nms|euronext|omx|nordic|europe|canada|toronto|tsx|london|lse|xetra|"
        + @"frankfurt|paris|swiss|stockholm|helsinki|copenhagen|tokyo|hong kong|shanghai|shenzhen|korea|taiwan|india|asx|"
        + @"australia|dubai|tel aviv|bolsa|borsa)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Elsewhere();
}
