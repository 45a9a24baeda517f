namespace Rulebell.Formats.Output;

/// <summary>A column of output. Any cell may be null.</summary>
/// <param name="Name">Its header or key.</param>
/// <param name="Type">What it holds.</param>
/// <param name="Scale">The decimals that Parquet keeps of a <see cref="FieldType.Number"/>.</param>
internal sealed record Field(string Name, FieldType Type = FieldType.Text, int Scale = 6);

internal enum FieldType
{
    Text,
    Whole,

    /// <summary>An exact decimal or a price.</summary>
    Number,
    Flag,
    Date,

    /// <summary>A time of day, as text with nine decimals.</summary>
    Time,

    /// <summary>Words with no spaces in them: an array in JSON, joined by spaces elsewhere.</summary>
    Words,
}
