using System.Buffers;
using System.Globalization;
using QuickFix.Fields;
using Price = Rulebell.Engine.Values.Price;

namespace Rulebell.Server.Fix;

/// <summary>Writes fields as bytes, several times faster than building a QuickFIX message. No value can hold a separator.</summary>
internal sealed class FixWriter
{
    public const char Separator = '\u0001';

    private const int LongestText = 1000, LongestNumber = 40;

    private readonly ArrayBufferWriter<byte> bytes = new();

    public ReadOnlySpan<byte> Written => bytes.WrittenSpan;

    public FixWriter Clear()
    {
        bytes.ResetWrittenCount();
        return this;
    }

    /// <summary>Fields that have been written before.</summary>
    public FixWriter Append(ReadOnlySpan<byte> fields)
    {
        bytes.Write(fields);
        return this;
    }

    /// <summary>Text in Latin-1. FIX has no empty fields, so empty text is left out.</summary>
    public FixWriter Add(int tag, string? text)
    {
        if (string.IsNullOrEmpty(text))
            return this;
        int length = Math.Min(text.Length, LongestText);
        Span<byte> room = Start(tag, length);
        for (int at = 0; at < length; at++)
            room[at] = (byte)(text[at] < ' ' ? ' ' : text[at] > byte.MaxValue ? '?' : text[at]);
        return End(room, length);
    }

    public FixWriter Add(int tag, char? code)
    {
        if (code is null)
            return this;
        Span<byte> room = Start(tag, 1);
        room[0] = (byte)code;
        return End(room, 1);
    }

    public FixWriter Add(int tag, long? number) => Add(tag, number, "");

    public FixWriter Add(int tag, Price? price) => Add(tag, price is { IsNone: false } set ? set.Dollars : (decimal?)null, "0.00####");

    public FixWriter Add(int tag, DateTime? utc) => Add(tag, utc, "yyyyMMdd-HH:mm:ss.fff");

    /// <summary>A whole message: the fields from MsgType on, inside their version, length and checksum.</summary>
    public FixWriter AddMessage(string version, ReadOnlySpan<byte> fields)
    {
        int start = bytes.WrittenCount, sum = 0;
        Add(Tags.BeginString, version).Add(Tags.BodyLength, fields.Length).Append(fields);
        foreach (byte each in Written[start..])
            sum += each;
        return Add<int>(Tags.CheckSum, sum % 256, "D3");
    }

    private FixWriter Add<T>(int tag, T? value, string format)
        where T : struct, IUtf8SpanFormattable
    {
        if (value is not { } given)
            return this;
        Span<byte> room = Start(tag, LongestNumber);
        given.TryFormat(room, out int length, format, CultureInfo.InvariantCulture);
        return End(room, length);
    }

    private Span<byte> Start(int tag, int longest)
    {
        Span<byte> room = bytes.GetSpan(LongestNumber);
        tag.TryFormat(room, out int length, default, CultureInfo.InvariantCulture);
        room[length] = (byte)'=';
        bytes.Advance(length + 1);
        return bytes.GetSpan(longest + 1);
    }

    private FixWriter End(Span<byte> room, int length)
    {
        room[length] = (byte)Separator;
        bytes.Advance(length + 1);
        return this;
    }
}
