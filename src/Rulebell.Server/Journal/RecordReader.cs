using System.Runtime.CompilerServices;
using System.Text;
using Rulebell.Engine.Values;
using Rulebell.Formats.Orders;
using Rulebell.Formats.Output;

namespace Rulebell.Server.Journal;

/// <summary>Reads what a <see cref="RecordWriter"/> wrote. Anything else ends in an <see cref="InvalidDataException"/>.</summary>
internal sealed class RecordReader(ArraySegment<byte> part)
{
    private readonly byte[] bytes = part.Array ?? [];
    private readonly int end = part.Offset + part.Count;
    private readonly List<OrderOptions> known = [];
    private int at = part.Offset;

    public bool IsDone => at == end;

    public ArraySegment<byte> Rest => new(bytes, at, end - at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Number()
    {
        long value = 0;
        for (int shift = 0; at < end && shift < 64; shift += 7)
        {
            byte next = bytes[at++];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }

        return ThrowCutShort();
    }

    /// <summary>A number from 0 to <paramref name="most"/>.</summary>
    public int UpTo(int most) =>
        Number() is var value && (ulong)value <= (ulong)most ? (int)value : throw new InvalidDataException("a number is out of range");

    public bool Flag() => UpTo(1) == 1;

    public DateOnly? Date() => UpTo(DateOnly.MaxValue.DayNumber) is > 0 and int day ? DateOnly.FromDayNumber(day - 1) : null;

    public ArraySegment<byte> Bytes() => Take(Number());

    public string? TextOrNull() => Number() is not 0 and long size ? Encoding.UTF8.GetString(Take(size - 1)) : null;

    public string Text() => TextOrNull() ?? throw new InvalidDataException("a name is missing");

    /// <summary>A count, then that many items.</summary>
    public List<T> List<T>(Func<T> item) => [.. Enumerable.Range(0, UpTo(end - at)).Select(_ => item())];

    public OrderOptions? Options()
    {
        int number = UpTo(known.Count + 1);
        if (number > known.Count)
            known.Add(Spelt());
        return number == 0 ? null : known[number - 1];
    }

    private static long ThrowCutShort() => throw new InvalidDataException("it is cut short");

    private OrderOptions Spelt()
    {
        OrderOptions options = OrderOptions.None;
        while (TextOrNull() is { } name)
        {
            OrderOption option = OrderOption.All.FirstOrDefault(each => each.Name == name)
                ?? throw new InvalidDataException($"it has an order option that this version does not know, {name}");
            options = option.Set(options, option.Type switch
            {
                FieldType.Flag => Flag(),
                FieldType.Whole => Number(),
                FieldType.Number => new Price(Number()),
                FieldType.Time => new Timestamp(Number()),
                _ => Text() is var text && option.Choices?.Contains(text) != false
                    ? text
                    : throw new InvalidDataException($"it has a value of {name} that this version does not know"),
            });
        }

        return options;
    }

    private ArraySegment<byte> Take(long size)
    {
        if ((ulong)size > (ulong)(end - at))
            ThrowCutShort();
        at += (int)size;
        return new ArraySegment<byte>(bytes, at - (int)size, (int)size);
    }
}
