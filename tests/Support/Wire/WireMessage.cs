using System.Text;

namespace Rulebell.Tests;

/// <summary>A binary message, read by the offsets of its specification and with none of the product's code.</summary>
internal sealed record WireMessage(byte[] Bytes)
{
    public char Type => Letter(0);

    /// <summary>Cuts bytes into the messages that follow two-byte lengths.</summary>
    public static List<WireMessage> Split(ReadOnlySpan<byte> bytes)
    {
        List<WireMessage> messages = [];
        for (int length; !bytes.IsEmpty; bytes = bytes[(2 + length)..])
            messages.Add(new WireMessage(bytes.Slice(2, length = (bytes[0] << 8) | bytes[1]).ToArray()));
        return messages;
    }

    public char Letter(int at) => (char)Bytes[at];

    public long Number(int at, int width) => Bytes[at..(at + width)].Aggregate(0L, (number, part) => (number << 8) | part);

    public decimal Price(int at, int width = 4) => Number(at, width) / 10_000m;

    public string Text(int at, int width) => Encoding.Latin1.GetString(Bytes, at, width).TrimEnd(' ');

    /// <summary>The type, then the fields of a layout such as <c>t11:8 n19:4 p23:4</c>: text, numbers and prices.</summary>
    public string Describe(string layout) => string.Join(' ', layout.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(field =>
    {
        int[] place = [.. field[1..].Split(':').Select(int.Parse)];
        return field[0] switch
        {
            't' => Text(place[0], place[1]),
            'n' => FormattableString.Invariant($"{Number(place[0], place[1])}"),
            _ => FormattableString.Invariant($"{Price(place[0], place[1]):0.00##}"),
        };
    }).Prepend(Type.ToString())).TrimEnd();

    public override string ToString() => Convert.ToHexString(Bytes);
}
