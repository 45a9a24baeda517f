using Rulebell.Engine.Values;
using Rulebell.Formats.Input;

namespace Rulebell.Formats.Output;

/// <summary>
/// Typed rows, streamed. Each call fills the next field, which must be of that type; <see cref="Finish"/> ends the output.
/// </summary>
/// <example><code>
/// RowWriter rows = RowFormats.Create(format, stream, [new("id"), new("price", FieldType.Number)]);
/// rows.Text("b1").Price(10.25m).EndRow();
/// rows.Finish();
/// </code></example>
internal abstract class RowWriter
{
    private int next;

    /// <summary>Skips forward to a field. Those passed over are null, and JSON leaves them out.</summary>
    public RowWriter At(int field)
    {
        next = field;
        return this;
    }

    public RowWriter Null()
    {
        PutNull(next++);
        return this;
    }

    public RowWriter Text(string? value) => value is null ? Null() : Text(value.AsSpan());

    public RowWriter Text(ReadOnlySpan<char> value)
    {
        PutText(next++, value);
        return this;
    }

    public RowWriter Whole(long? value)
    {
        if (value is null)
            return Null();
        PutWhole(next++, value.Value);
        return this;
    }

    public RowWriter Number(decimal? value)
    {
        if (value is null)
            return Null();
        PutNumber(next++, value.Value);
        return this;
    }

    /// <summary>Dollars with two decimals, or as many more as they need. No price is null.</summary>
    public RowWriter Price(Price value)
    {
        if (value.IsNone)
            return Null();
        (ulong digits, byte scale) = ((ulong)Math.Abs(value.Micros), 6);
        if (digits % 10_000 == 0)
            (digits, scale) = (digits / 10_000, 2);
        for (; scale > 2 && digits % 10 == 0; scale--)
            digits /= 10;
        return Number(new decimal((int)digits, (int)(digits >> 32), 0, value.Micros < 0, scale));
    }

    public RowWriter Flag(bool? value)
    {
        if (value is null)
            return Null();
        PutFlag(next++, value.Value);
        return this;
    }

    public RowWriter Date(DateOnly? value)
    {
        if (value is null)
            return Null();
        PutDate(next++, value.Value);
        return this;
    }

    public RowWriter Time(Timestamp? value) => value is { } time ? Text(TimeText.Format(time, stackalloc char[TimeText.Length])) : Null();

    public RowWriter Words(IReadOnlyList<string> values)
    {
        PutWords(next++, values);
        return this;
    }

    public void EndRow()
    {
        PutEnd();
        next = 0;
    }

    /// <summary>Writes what is still held, and leaves the stream open.</summary>
    public abstract void Finish();

    protected virtual void PutNull(int field)
    {
    }

    protected abstract void PutText(int field, ReadOnlySpan<char> value);

    protected abstract void PutWhole(int field, long value);

    protected abstract void PutNumber(int field, decimal value);

    protected virtual void PutFlag(int field, bool value) => PutText(field, value ? "true" : "false");

    protected virtual void PutDate(int field, DateOnly value)
    {
        Span<char> text = stackalloc char[10];
        value.TryFormat(text, out _, "O");
        PutText(field, text);
    }

    protected virtual void PutWords(int field, IReadOnlyList<string> values) => PutText(field, string.Join(' ', values));

    protected abstract void PutEnd();
}
