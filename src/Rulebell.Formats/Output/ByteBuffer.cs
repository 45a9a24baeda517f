using System.Globalization;
using System.Text;

namespace Rulebell.Formats.Output;

/// <summary>Gathers UTF-8 for a stream, which only ever receives whole rows.</summary>
internal sealed class ByteBuffer(Stream output)
{
    private const int Batch = 64 * 1024;

    private byte[] bytes = new byte[1024];
    private int length;

    public void Add(byte value)
    {
        Room(1)[0] = value;
        length++;
    }

    public void Add(ReadOnlySpan<byte> value)
    {
        value.CopyTo(Room(value.Length));
        length += value.Length;
    }

    public void Add(ReadOnlySpan<char> text) => length += Encoding.UTF8.GetBytes(text, Room(3 * text.Length));

    /// <summary>The quick case: adds text only if it is all printable ASCII, with no quote or backslash.</summary>
    public bool TryAddPlain(ReadOnlySpan<char> text)
    {
        Span<byte> room = Room(text.Length)[..text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is < ' ' or > '~' or '"' or '\\')
                return false;
            room[i] = (byte)text[i];
        }

        length += text.Length;
        return true;
    }

    public void AddNumber<T>(T value)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(Room(32), out int written, default, CultureInfo.InvariantCulture);
        length += written;
    }

    public void EndRow()
    {
        if (length >= Batch)
            Flush();
    }

    public void Flush()
    {
        output.Write(bytes, 0, length);
        output.Flush();
        length = 0;
    }

    private Span<byte> Room(int needed)
    {
        if (length + needed > bytes.Length)
            Array.Resize(ref bytes, 2 * (length + needed));
        return bytes.AsSpan(length);
    }
}
