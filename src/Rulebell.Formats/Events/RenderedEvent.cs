using System.Text.Json;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;

namespace Rulebell.Formats.Events;

/// <summary>
/// An event as users see it: each field of <see cref="EventTable.Fields"/> as text, or null. It needs no exchange to be read.
/// </summary>
internal sealed class RenderedEvent(EventKind kind, string?[] values)
{
    private static readonly Dictionary<string, int> Places = EventTable.Fields.Index()
        .ToDictionary(field => field.Item.Name, field => field.Index);

    public EventKind Kind => kind;

    /// <summary>The time with only the decimals that it needs.</summary>
    public string ShortTime => Shorten(this[EventKey.Time]);

    public string? this[EventKey key] => values[(int)key];

    public string? this[int field] => values[field];

    public static int PlaceOf(string field) => Places[field];

    public static string Shorten(string? time) => time?.Length == TimeText.Length ? time.TrimEnd('0').TrimEnd('.') : time ?? "";

    /// <summary>Whether a file starts as JSON Lines do, perhaps after a byte-order mark.</summary>
    public static bool AreIn(InputFile file) =>
        file.Head.TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0]) is [(byte)'{', ..];

    /// <summary>The events of a file of JSON Lines.</summary>
    public static IEnumerable<RenderedEvent> ReadAll(InputFile file)
    {
        using var text = new InputText(file);
        while (text.TryReadLine(out ReadOnlySpan<char> line))
        {
            if (!line.IsWhiteSpace())
                yield return FromJson(line.ToString()) ?? throw text.Error("this is not an event in JSON; is the line cut short?");
        }
    }

    /// <summary>
    /// Reads one line of JSON Lines output; null if it is not an event. Fields that a later version added are passed over.
    /// </summary>
    public static RenderedEvent? FromJson(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            string?[] values = new string?[Places.Count];
            foreach (JsonProperty field in json.RootElement.EnumerateObject())
            {
                if (Places.TryGetValue(field.Name, out int place))
                    values[place] = TextOf(field.Value);
            }

            return Keywords.TryParse(values[(int)EventKey.Event], out EventKind kind) ? new RenderedEvent(kind, values) : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>A copy that stays as it is.</summary>
    public RenderedEvent Keep() => new(kind, [.. values]);

    /// <summary>A copy in which these fields are null.</summary>
    public RenderedEvent Without(params EventKey[] keys) =>
        new(kind, [.. values.Select((value, field) => keys.Contains((EventKey)field) ? null : value)]);

    /// <summary>Writes it as a row again.</summary>
    public void WriteTo(RowWriter rows)
    {
        foreach (int field in EventTable.FieldsOf(kind).Order())
        {
            RowWriter row = rows.At(field);
            _ = (values[field], EventTable.Fields[field].Type) switch
            {
                (null, _) => EventTable.OwnKeys(kind).Contains((EventKey)field) ? row.Null() : row,
                (var text, FieldType.Whole) => row.Whole((long?)NumberText.Parse(text)),
                (var text, FieldType.Number) => row.Number(NumberText.Parse(text)),
                (var text, FieldType.Flag) => row.Flag(text == "true"),
                (var text, FieldType.Date) => row.Date(DateText.Parse(text)),
                (var text, FieldType.Words) => row.Words(text.Split(' ')),
                (var text, _) => row.Text(text),
            };
        }

        rows.EndRow();
    }

    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null or JsonValueKind.String => value.GetString(),
        JsonValueKind.Array => string.Join(' ', value.EnumerateArray().Select(TextOf)),
        _ => value.GetRawText(),
    };
}
