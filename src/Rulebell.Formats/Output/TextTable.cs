using Rulebell.Formats.Input;

namespace Rulebell.Formats.Output;

/// <summary>Aligned columns for a terminal. Cells are made printable.</summary>
/// <param name="headers">One that starts with <c>&gt;</c> is aligned to the right. If all are empty there is no header line.</param>
internal sealed class TextTable(params string[] headers)
{
    private readonly List<string[]> rows = [];

    /// <summary>Adds a row; null or missing cells are blank.</summary>
    public TextTable Add(params string?[] cells)
    {
        rows.Add([.. headers.Select((_, i) => Wording.Printable(cells.ElementAtOrDefault(i) ?? ""))]);
        return this;
    }

    public void WriteTo(TextWriter output, string indent = "")
    {
        string[] titles = [.. headers.Select(header => Wording.Printable(header.TrimStart('>')))];
        List<string[]> lines = titles.All(title => title == "") ? rows : [titles, .. rows];
        int[] widths = [.. headers.Select((_, i) => lines.Select(line => line[i].Length).DefaultIfEmpty().Max())];
        foreach (string[] line in lines)
        {
            IEnumerable<string> cells =
                line.Select((cell, i) => headers[i].StartsWith('>') ? cell.PadLeft(widths[i]) : cell.PadRight(widths[i]));
            output.WriteLine((indent + string.Join("  ", cells)).TrimEnd());
        }
    }
}
