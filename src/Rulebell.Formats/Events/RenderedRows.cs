using System.Globalization;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;

namespace Rulebell.Formats.Events;

/// <summary>
/// Hands on each row of an <see cref="EventWriter"/>. The next row overwrites it, so <see cref="RenderedEvent.Keep"/> what is wanted.
/// </summary>
internal sealed class RenderedRows(Action<RenderedEvent> receive) : RowWriter
{
    private static readonly Dictionary<string, EventKind> Kinds = Enum.GetValues<EventKind>().ToDictionary(kind => kind.Word());

    private readonly string?[] values = new string?[EventTable.Fields.Count];
    private readonly string?[] latest = new string?[EventTable.Fields.Count];

    public override void Finish()
    {
    }

    // Times, symbols and ids mostly repeat from one event to the next.
    protected override void PutText(int field, ReadOnlySpan<char> value) =>
        values[field] = latest[field] is { } same && value.SequenceEqual(same) ? same : latest[field] = value.ToString();

    protected override void PutWhole(int field, long value) => values[field] = value.ToString(CultureInfo.InvariantCulture);

    protected override void PutNumber(int field, decimal value) => values[field] = value.ToString(CultureInfo.InvariantCulture);

    protected override void PutEnd()
    {
        receive(new RenderedEvent(Kinds[values[(int)EventKey.Event]!], values));
        Array.Clear(values);
    }
}
