using nietras.SeparatedValues;

namespace Rulebell.Formats.Input;

/// <summary>The rows of a text table, whose separator is the one that best splits its header.</summary>
internal sealed class DelimitedRows : Rows
{
    private const int SampleLength = 256 * 1024;

    private readonly InputText text;
    private readonly SepReaderOptions options;
    private readonly bool quoted;
    private SepReader? reader;
    private long lastLine;

    public DelimitedRows(InputText text, Spelling spelling, IReadOnlyList<Column> wanted)
    {
        this.text = text;
        (Header, char separator) = FindHeader(text, wanted);
        while (text.Line < Header.Line)
            text.TryReadLine(out _);
        lastLine = text.Line;

        // Where no cell is wrapped in quotes, a quote is only a character, as in: 5" disks.
        string sample = Sample(text, SampleLength);
        quoted = !sample.Contains('"')
            || sample.Split(separator, '\n').Any(cell => cell.AsSpan().TrimStart() is ['"', ..] or ['=', '"', ..]);
        Dialect = new Dialect(spelling, separator, CellsOf(sample, separator));
        options = Options(separator, quoted);
    }

    public override bool EndsMidLine => text.EndsMidLine;

    public override Header Header { get; }

    public override Dialect Dialect { get; }

    public override ReadOnlySpan<char> this[int index] => Unquoted(reader!.Current[index].Span);

    public override bool MoveNext()
    {
        try
        {
            reader ??= options.From(text);
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            // Sep gives up on a row of many megabytes, which short lines can only make inside a quote.
            throw InputException.AtLine(text.Name, lastLine + 1, "a quote is opened and never closed");
        }

        SepReader.Row row = reader.Current;
        (Line, Count) = (++lastLine, row.ColCount);
        if (Count > InputLimits.Fields)
            throw TooWide(text.Name, Line);
        if (quoted && row.Span.Contains('"'))
            CheckQuotes(row);
        return true;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private static (Header, char) FindHeader(InputText text, IReadOnlyList<Column> wanted)
    {
        (Header? best, char bestSeparator) = (null, ',');
        string[] lines = Sample(text, InputLimits.LineLength + 1).Split('\n', InputLimits.TitleRows + 2);
        if (lines.All(string.IsNullOrWhiteSpace))
            throw InputException.In(text.Name, "the file is empty");
        for (int i = 0; i < Math.Min(lines.Length, InputLimits.TitleRows + 1) && best is not { IsCertain: true }; i++)
        {
            foreach (char separator in ",;\t|".Where(separator => separator == ',' || lines[i].Contains(separator)))
            {
                if (lines[i].AsSpan().Count(separator) >= InputLimits.Fields)
                    throw TooWide(text.Name, i + 1);
                var header = new Header(i + 1, [.. CellsOf(lines[i], separator)], wanted, lines[..i]);
                if (header.Beats(best))
                    (best, bestSeparator) = (header, separator);
            }
        }

        return best!.IsComplete ? (best, bestSeparator) : throw best.Fault(text.Name);
    }

    /// <summary>The whole lines within about this many characters.</summary>
    private static string Sample(InputText text, int length)
    {
        ReadOnlySpan<char> ahead = text.Preview(length);
        return (ahead.Length < length ? ahead : ahead[..(ahead[..length].LastIndexOf('\n') + 1)]).ToString();
    }

    private static IEnumerable<string> CellsOf(string lines, char separator)
    {
        using SepReader sample = Options(separator, quoted: true).FromText(lines);
        while (sample.MoveNext())
        {
            for (int i = 0; i < sample.Current.ColCount; i++)
                yield return Unquoted(sample.Current[i].Span).ToString();
        }
    }

    private static SepReaderOptions Options(char separator, bool quoted) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = !quoted, DisableFastFloat = true };

    private static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell is not (['"', .., '"'] or ['=', '"', .., '"']))
            return cell;
        cell = cell[(cell.IndexOf('"') + 1)..^1].Trim();
        return cell.Contains('"') ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell;
    }

    private static InputException TooWide(string file, long line) =>
        InputException.AtLine(file, line, $"the row has more than the limit of {InputLimits.Fields:N0} fields");

    /// <summary>A stray quote would otherwise swallow the rows after it without a word.</summary>
    private void CheckQuotes(SepReader.Row row)
    {
        if (row.Span.Count('"') % 2 != 0)
            throw InputException.AtLine(text.Name, Line, "a quote is opened and never closed");
        lastLine += row.Span.Count('\n');
        for (int i = 0; i < Count && lastLine > Line; i++)
        {
            if (row[i].Span.Contains('\n') && row[i].Span.Trim() is not ['"', .., '"'])
                throw InputException.AtLine(text.Name, Line, "a quote is opened and not closed on its line");
        }
    }
}
