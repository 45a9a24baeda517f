namespace Rulebell.Server.Ouch;

/// <summary>Reads a message's fields in turn. Its length has been checked.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> fields)
{
    private ReadOnlySpan<byte> rest = fields;

    public readonly int Left => rest.Length;

    public char Letter() => (char)Bytes(1)[0];

    /// <summary>A big-endian number; or short text, to be compared and written back as it came.</summary>
    public ulong Number(int width)
    {
        ulong number = 0;
        foreach (byte part in Bytes(width))
            number = (number << 8) | part;
        return number;
    }

    /// <summary>Fourteen bytes of text.</summary>
    public UInt128 Token() => new(Number(6), Number(8));

    public ReadOnlySpan<byte> Bytes(int count)
    {
        ReadOnlySpan<byte> field = rest[..count];
        rest = rest[count..];
        return field;
    }
}
