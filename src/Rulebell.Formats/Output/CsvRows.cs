using System.Buffers;

namespace Rulebell.Formats.Output;

/// <summary>CSV with a header. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
internal sealed class CsvRows : RowWriter
{
    // Some spreadsheets split at semicolons and tabs too, which would start a new cell in the middle of the text.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\n\r;\t");

    private readonly ByteBuffer buffer;
    private readonly byte[] commas;
    private int reached;

    public CsvRows(Stream output, IReadOnlyList<Field> fields)
    {
        buffer = new ByteBuffer(output);
        commas = new byte[fields.Count - 1];
        Array.Fill(commas, (byte)',');
        foreach (Field field in fields)
            Text(field.Name);
        EndRow();
    }

    public override void Finish() => buffer.Flush();

    protected override void PutText(int field, ReadOnlySpan<char> value)
    {
        MoveTo(field);
        if (value is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            value = $"'{value}";

        buffer.Add(value.ContainsAny(NeedQuotes) ? $"\"{value.ToString().Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : value);
    }

    protected override void PutWhole(int field, long value) => MoveTo(field).AddNumber(value);

    protected override void PutNumber(int field, decimal value) => MoveTo(field).AddNumber(value);

    protected override void PutEnd()
    {
        MoveTo(commas.Length).Add((byte)'\n');
        buffer.EndRow();
        reached = 0;
    }

    private ByteBuffer MoveTo(int field)
    {
        buffer.Add(commas.AsSpan(reached, field - reached));
        reached = field;
        return buffer;
    }
}
