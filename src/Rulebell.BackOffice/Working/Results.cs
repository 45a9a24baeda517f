using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Rulebell.Formats.Output;

namespace Rulebell.BackOffice.Working;

/// <summary>Writes result records as JSON and CSV. A property <c>DaysCounted</c> is the key and column <c>days_counted</c>.</summary>
internal static class Results
{
    /// <summary>What text shows in place of a figure that cannot be worked out.</summary>
    public const string NoData = "no data";

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
    };

    public static string Show(decimal? figure, string format = "#,0.####") => figure?.ToString(format, null) ?? NoData;

    public static void WriteJson<T>(Stream output, T result) => JsonReport.Write(output, json =>
    {
        foreach (JsonProperty property in JsonSerializer.SerializeToElement(result, Options).EnumerateObject())
            property.WriteTo(json);
    });

    public static void WriteCsv<T>(Stream output, IEnumerable<T> records)
    {
        RowWriter rows = RowFormats.Create(
            OutputFormat.Csv, output, [.. Options.GetTypeInfo(typeof(T)).Properties.Select(each => new Field(each.Name))]);
        foreach (T record in records)
        {
            foreach (JsonElement cell in JsonSerializer.SerializeToElement(record, Options).EnumerateObject().Select(each => each.Value))
                _ = cell.ValueKind == JsonValueKind.Number ? rows.Number(cell.GetDecimal()) : rows.Text(cell.ToString());
            rows.EndRow();
        }
        rows.Finish();
    }
}
