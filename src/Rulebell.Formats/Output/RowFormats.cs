using Rulebell.Formats.Input;

namespace Rulebell.Formats.Output;

/// <summary>Picks the <see cref="RowWriter"/> of a format.</summary>
internal static class RowFormats
{
    /// <summary>A writer of CSV, JSON Lines, Parquet or one JSON array of objects.</summary>
    public static RowWriter Create(OutputFormat format, Stream output, IReadOnlyList<Field> fields) => format switch
    {
        OutputFormat.Csv => new CsvRows(output, fields),
        OutputFormat.Jsonl => new JsonRows(output, fields),
        OutputFormat.Json => new JsonRows(output, fields, ("[\n", "\n]\n")),
        OutputFormat.Parquet => new ParquetRows(output, fields),
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "Not a format of rows."),
    };

    /// <summary>A file name for this format, such as <c>trades.csv</c>.</summary>
    public static string FileName(this OutputFormat format, string stem) => format switch
    {
        OutputFormat.Text => $"{stem}.txt",
        OutputFormat.Markdown => $"{stem}.md",
        _ => $"{stem}.{format.Word()}",
    };
}
