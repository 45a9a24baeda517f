using System.Globalization;
using System.Text.RegularExpressions;

namespace Rulebell.Engine.Tests.Scenarios;

/// <summary>
/// Turns a scenario that holds a line <c># mirror PRICE</c> into its twin for the other side: buys become sells, bids offers and
/// upper bands lower ones, and every price is reflected in PRICE. So a symmetric rule is written once and tested on both sides.
/// </summary>
internal static partial class Mirror
{
    private static readonly string[] Opposites = ["buy", "sell", "bid", "ask", "lower", "upper"];

    /// <summary>The twin, line for line; null if the scenario asks for none.</summary>
    public static string Of(string scenario)
    {
        if (Request().Match(scenario) is not { Success: true } request)
            return null;
        decimal pivot = Number(request.Groups[1]);
        string twin = SideWord().Replace(scenario, word => Opposites[Array.IndexOf(Opposites, word.Value) ^ 1]);
        twin = Price().Replace(twin, price => Text((2 * pivot) - Number(price)));
        twin = Offset().Replace(twin, offset => Text(-Number(offset)));
        return Bands().Replace(twin, "$1 $3 $2");
    }

    private static decimal Number(Group digits) => decimal.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static string Text(decimal number) => number.ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^# mirror ([\d.]+)\r?$", RegexOptions.Multiline)]
    private static partial Regex Request();

    [GeneratedRegex(@"\b(buy|sell|bid|ask|lower|upper)(?=\b|_)")]
    private static partial Regex SideWord();

    // Times, amounts, citations and settings have decimal points too.
    [GeneratedRegex(@"(?<=[ =])(?<!(offset|discretion|cite|\nset [\w-]+)=)\d+\.\d+")]
    private static partial Regex Price();

    [GeneratedRegex(@"(?<=offset=)-?[\d.]+")]
    private static partial Regex Offset();

    [GeneratedRegex(@"(\d bands \w+) ([\d.]+) ([\d.]+)")]
    private static partial Regex Bands();
}
