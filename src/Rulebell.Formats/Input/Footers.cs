namespace Rulebell.Formats.Input;

/// <summary>Tells the first cell of a footer from the first cell of a damaged row, which must never be dropped.</summary>
internal static class Footers
{
    public static bool IsTotal(ReadOnlySpan<char> label) =>
        Keywords.IndexOf(label.TrimEnd(':'), ["total", "totals", "grand-total", "subtotal"]) >= 0;

    /// <summary>Whether this is a sentence, a row count, a rule or an end mark, as no symbol, id, date or number is.</summary>
    public static bool IsProse(ReadOnlySpan<char> cell)
    {
        if (cell is [>= '0' and <= '9', ..])
            return Keywords.IndexOf(cell.TrimStart("0123456789, "), ["rows", "records", "lines"]) >= 0;
        if (!cell.Contains(' '))
            return cell is "END" or "EOF" or [_, .., ':'] || (cell.Length >= 3 && !cell.ContainsAnyExcept("-=*_`"));
        bool startsWithDate = cell.IndexOfAnyInRange('0', '9') is > 0 and int digit
            && DateText.Parse($"{cell[..digit]} 1 2000") is not null;
        return !startsWithDate && (cell.ContainsAnyInRange('a', 'z') || cell.Contains(':') || cell.Count(' ') >= 2);
    }
}
