using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Rulebell.Formats.Output;

/// <summary>One JSON object a line: JSON Lines, or with a frame, the items of an array.</summary>
internal sealed class JsonRows : RowWriter
{
    private readonly ByteBuffer buffer;
    private readonly byte[][] keys;
    private readonly string? closing;
    private bool inRow;
    private bool hasRows;

    public JsonRows(Stream output, IReadOnlyList<Field> fields, (string Opening, string Closing)? frame = null)
    {
        buffer = new ByteBuffer(output);
        keys = [.. fields.Select(field => Encoding.UTF8.GetBytes($",\"{field.Name}\":"))];
        buffer.Add(frame?.Opening);
        closing = frame?.Closing;
    }

    /// <summary>For JSON Lines it may be called after any row, and more rows may follow.</summary>
    public override void Finish()
    {
        buffer.Add(closing);
        buffer.Flush();
    }

    protected override void PutNull(int field) => Key(field).Add("null"u8);

    protected override void PutText(int field, ReadOnlySpan<char> value)
    {
        Key(field);
        Quote(value);
    }

    protected override void PutWhole(int field, long value) => Key(field).AddNumber(value);

    protected override void PutNumber(int field, decimal value) => Key(field).AddNumber(value);

    protected override void PutFlag(int field, bool value) => Key(field).Add(value ? "true"u8 : "false"u8);

    protected override void PutWords(int field, IReadOnlyList<string> values)
    {
        Key(field).Add((byte)'[');
        for (int i = 0; i < values.Count; i++)
        {
            buffer.Add(i > 0 ? ","u8 : []);
            Quote(values[i]);
        }

        buffer.Add((byte)']');
    }

    protected override void PutEnd()
    {
        if (!inRow)
            StartRow();
        buffer.Add(closing is null ? "}\n"u8 : "}"u8);
        buffer.EndRow();
        (inRow, hasRows) = (false, true);
    }

    private ByteBuffer Key(int field)
    {
        int comma = inRow ? 0 : 1;
        if (!inRow)
            StartRow();
        buffer.Add(keys[field].AsSpan(comma));
        return buffer;
    }

    private void StartRow()
    {
        buffer.Add(hasRows && closing is not null ? ",\n{"u8 : "{"u8);
        inRow = true;
    }

    private void Quote(ReadOnlySpan<char> text)
    {
        buffer.Add((byte)'"');
        if (!buffer.TryAddPlain(text))
            buffer.Add(Escaped(text));
        buffer.Add((byte)'"');
    }

    // By way of UTF-8, which replaces half a surrogate pair where the encoder would throw.
    private static ReadOnlySpan<byte> Escaped(ReadOnlySpan<char> text) =>
        JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text.ToString()), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes;
}
