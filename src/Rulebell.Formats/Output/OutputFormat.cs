namespace Rulebell.Formats.Output;

/// <summary>The values of <c>--format</c>.</summary>
internal enum OutputFormat
{
    Text,
    Json,
    Jsonl,
    Csv,
    Parquet,
    Markdown,
}
