using System.Runtime.CompilerServices;
using System.Text;
using Rulebell.Engine.Values;
using Rulebell.Formats.Orders;

namespace Rulebell.Server.Journal;

/// <summary>Builds one part of a journal record from numbers of variable length and texts. <see cref="RecordReader"/> reads it.</summary>
internal sealed class RecordWriter
{
    private const int LongestNumber = 10;

    private readonly Dictionary<OrderOptions, int> known = [];
    private (OrderOptions? Options, int Number) latest;
    private byte[] bytes = new byte[4096];
    private int length;

    public ReadOnlySpan<byte> Written => bytes.AsSpan(0, length);

    public void Clear()
    {
        known.Clear();
        (latest, length) = (default, 0);
    }

    /// <summary>Seven bits a byte, lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Number(long value)
    {
        byte[] room = Room(LongestNumber);
        int at = length;
        ulong rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
            room[at++] = (byte)(rest | 0x80);
        room[at] = (byte)rest;
        length = at + 1;
    }

    public void Flag(bool value) => Number(value ? 1 : 0);

    public void Date(DateOnly? date) => Number((date?.DayNumber + 1) ?? 0);

    public void Bytes(ReadOnlySpan<byte> value)
    {
        Number(value.Length);
        value.CopyTo(Room(value.Length).AsSpan(length));
        length += value.Length;
    }

    public void Text(string? text)
    {
        int size = text is null ? -1 : Encoding.UTF8.GetByteCount(text);
        Number(size + 1);
        if (size > 0)
            length += Encoding.UTF8.GetBytes(text, Room(size).AsSpan(length));
    }

    /// <summary>Options are spelt out, by name, where a record first has them; after that their number stands for them.</summary>
    public void Options(OrderOptions? options)
    {
        if (options is null || ReferenceEquals(options, latest.Options))
        {
            Number(options is null ? 0 : latest.Number);
            return;
        }

        bool isNew = known.TryAdd(options, known.Count + 1);
        latest = (options, isNew ? known.Count : known[options]);
        Number(latest.Number);
        if (isNew)
            Spell(options);
    }

    private void Spell(OrderOptions options)
    {
        foreach (OrderOption option in OrderOption.All)
        {
            if (option.Get(options) is not { } value)
                continue;
            Text(option.Name);
            if (value is string text)
                Text(text);
            else
                Number(value switch { Price price => price.Micros, Timestamp time => time.Nanoseconds, long whole => whole, _ => 1 });
        }

        Text(null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte[] Room(int needed)
    {
        if (length + needed > bytes.Length)
            Array.Resize(ref bytes, 2 * (length + needed));
        return bytes;
    }
}
