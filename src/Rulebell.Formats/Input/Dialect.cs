namespace Rulebell.Formats.Input;

/// <summary>
/// How one table spells numbers and dates. A value that reads two ways is settled by the user's option, or else by the values
/// near the top of the table that read only one way; failing both, it is refused.
/// </summary>
internal sealed class Dialect
{
    private readonly Spelling given;
    private readonly char separator;
    private readonly Lazy<DecimalMark?> shownMark;
    private readonly Lazy<DateOrder?> shownOrder;

    public Dialect(Spelling given, char separator, IEnumerable<string> sample)
    {
        this.given = given;
        this.separator = separator;
        shownMark = new(() => Agreed(sample.Select(OnlyMark)));
        shownOrder = new(() => Agreed(sample.Select(OnlyOrder)));
    }

    /// <summary>Whether digits around one point, with this many after it, are sure to be a decimal fraction.</summary>
    public bool TakesPoint(int decimals) =>
        decimals == 0 || (given.Decimal is { } mark ? mark == DecimalMark.Point : decimals != 3 || MarkOfPoint == DecimalMark.Point);

    private DecimalMark? MarkOfPoint => shownMark.Value ?? (separator == ';' ? null : DecimalMark.Point);

    /// <summary>The number, or null with the rest of a sentence that says why not.</summary>
    public decimal? Number(ReadOnlySpan<char> text, out string fault)
    {
        fault = "is not a number";
        if (given.Decimal is { } chosen)
        {
            fault = chosen == DecimalMark.Point ? "is not a number with a decimal point" : "is not a number with a decimal comma";
            return NumberText.Parse(text, chosen);
        }

        decimal? withPoint = NumberText.Parse(text, DecimalMark.Point), withComma = NumberText.Parse(text, DecimalMark.Comma);
        if (withPoint is null || withComma is null || withPoint == withComma)
            return withPoint ?? withComma;
        if ((text.Contains('.') ? MarkOfPoint : MarkOfComma(withPoint.Value)) is { } mark)
            return mark == DecimalMark.Point ? withPoint : withComma;
        fault = FormattableString.Invariant(
            $"is ambiguous: it is {withPoint:0.###} with --decimal point, and {withComma:0.###} with --decimal comma");
        return null;
    }

    /// <summary>The date, or null with the rest of a sentence that says why not.</summary>
    public DateOnly? Date(ReadOnlySpan<char> text, out string fault)
    {
        fault = "is not a date such as 2017-11-01";
        if (given.DateOrder is { } chosen)
        {
            fault = $"is not a date in the order {chosen.Word()}";
            return DateText.Parse(text, chosen);
        }

        DateOnly? monthFirst = DateText.Parse(text, DateOrder.Mdy), dayFirst = DateText.Parse(text, DateOrder.Dmy);
        if (monthFirst is not { } one || dayFirst is not { } other || one == other)
            return monthFirst ?? dayFirst;

        // Those who write dates with points put the day first.
        if ((shownOrder.Value ?? (text.Contains('.') ? DateOrder.Dmy : null)) is { } order)
            return order == DateOrder.Mdy ? one : other;
        fault = $"is ambiguous: it is {one.ToIso()} with --date-order mdy, and {other.ToIso()} with --date-order dmy";
        return null;
    }

    private static DecimalMark? OnlyMark(string cell) => (NumberText.Parse(cell), NumberText.Parse(cell, DecimalMark.Comma)) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    private static DateOrder? OnlyOrder(string cell)
    {
        ReadOnlySpan<char> date = cell.AsSpan(0, cell.AsSpan().IndexOfAny(' ', 'T') is >= 0 and int end ? end : cell.Length);
        return (DateText.Parse(date, DateOrder.Mdy), DateText.Parse(date, DateOrder.Dmy)) switch
        {
            (not null, null) => DateOrder.Mdy,
            (null, not null) => DateOrder.Dmy,
            _ => null,
        };
    }

    private static T? Agreed<T>(IEnumerable<T?> votes)
        where T : struct => votes.Where(vote => vote.HasValue).Distinct().ToArray() is [var only] ? only : null;

    // Even among decimal commas, 1,000 or 2,500 is more likely a size pasted in from elsewhere than a price with idle zeros.
    private DecimalMark? MarkOfComma(decimal asThousands) => (shownMark.Value, separator) switch
    {
        (DecimalMark.Comma, _) => asThousands % 100 == 0 ? null : DecimalMark.Comma,
        (DecimalMark.Point, not ';') or (null, ',') => DecimalMark.Point,
        _ => null,
    };
}
