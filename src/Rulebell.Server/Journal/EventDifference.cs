using System.Text;
using Rulebell.Formats.Events;
using Rulebell.Formats.Output;

namespace Rulebell.Server.Journal;

/// <summary>Compares a batch's stored events with those that replay gave, as users see them: their bytes differ between versions.</summary>
internal static class EventDifference
{
    /// <summary>The first difference in words, or null if there is none.</summary>
    public static string? Between(BatchRecord stored, ReadOnlySpan<byte> replayed)
    {
        string[] before = Lines(new EventDecoder(stored)), now = Lines(new EventDecoder(stored, replayed.ToArray()));
        int same = before.AsSpan().CommonPrefixLength(now);
        return same == before.Length && same == now.Length
            ? null
            : $"event {stored.FirstEvent + same} was stored as {before.ElementAtOrDefault(same) ?? "nothing"}, "
                + $"and is now {now.ElementAtOrDefault(same) ?? "nothing"}";
    }

    private static string[] Lines(EventDecoder events)
    {
        using var text = new MemoryStream();
        RowWriter rows = RowFormats.Create(OutputFormat.Jsonl, text, EventTable.Fields);
        while (events.MoveNext())
            events.WriteTo(rows);
        rows.Finish();
        return Encoding.UTF8.GetString(text.ToArray()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
