using System.Text;

namespace Rulebell.Tapes;

/// <summary>The values are LOBSTER's type numbers.</summary>
internal enum RowKind
{
    Add = 1,
    Reduce,
    Delete,
    Execute,
}

/// <summary>One row of a made-up tape, priced in ten-thousandths of a dollar, and encoded with none of the product's code.</summary>
internal readonly record struct Row(long Nanoseconds, RowKind Kind, int Symbol, long Id, bool Buys, int Shares, int Price)
{
    public string Stock => $"S{Symbol}";

    /// <summary>An ITCH message from its fields: a letter, a symbol, or a number with its length.</summary>
    public static byte[] Itch(char type, int locate, long nanoseconds, params object[] fields)
    {
        List<byte> bytes = [0, 0, (byte)type];
        foreach (object field in (object[])[((long)locate, 2), (0L, 2), (nanoseconds, 6), .. fields])
        {
            if (field is (long number, int length))
                bytes.AddRange(Enumerable.Range(1, length).Select(place => (byte)(number >> (8 * (length - place)))));
            else
                bytes.AddRange(Encoding.ASCII.GetBytes(field is string symbol ? symbol.PadRight(8) : $"{field}"));
        }
        bytes[1] = (byte)(bytes.Count - 2);
        return [.. bytes];
    }

    public string ToLobster() =>
        FormattableString.Invariant($"{Nanoseconds / 1e9m:0.#########},{(int)Kind},{Id},{Shares},{Price},{(Buys ? 1 : -1)}");

    /// <summary>The message after its length, as in a day file.</summary>
    public byte[] ToItch() => Kind switch
    {
        RowKind.Add => Itch('A', Symbol + 1, Nanoseconds, (Id, 8), Buys ? 'B' : 'S', ((long)Shares, 4), Stock, ((long)Price, 4)),
        RowKind.Reduce => Itch('X', Symbol + 1, Nanoseconds, (Id, 8), ((long)Shares, 4)),
        RowKind.Delete => Itch('D', Symbol + 1, Nanoseconds, (Id, 8)),
        _ => Itch('E', Symbol + 1, Nanoseconds, (Id, 8), ((long)Shares, 4), (Nanoseconds, 8)),
    };
}
