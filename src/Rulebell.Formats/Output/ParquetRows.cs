using Parquet;
using Parquet.Schema;

namespace Rulebell.Formats.Output;

/// <summary>Parquet, a row group at a time. Numbers are exact decimals.</summary>
internal sealed class ParquetRows : RowWriter
{
    private const int GroupSize = 32 * 1024;

    private readonly Stream output;
    private readonly ParquetWriter writer;
    private readonly DataField[] schema;
    private readonly Array[] columns;
    private int count;

    public ParquetRows(Stream output, IReadOnlyList<Field> fields)
    {
        this.output = output;
        schema = [.. fields.Select(SchemaOf)];
        columns = [.. fields.Select(ColumnOf)];
        writer = ParquetWriter.CreateAsync(new ParquetSchema(schema), output).GetAwaiter().GetResult();
    }

    public override void Finish()
    {
        if (count > 0)
            WriteGroup();
        writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
        output.Flush();
    }

    protected override void PutText(int field, ReadOnlySpan<char> value)
    {
        var texts = (string?[])columns[field];
        texts[count] = count > 0 && texts[count - 1] is { } above && value.SequenceEqual(above) ? above : value.ToString();
    }

    protected override void PutWhole(int field, long value) => ((long?[])columns[field])[count] = value;

    protected override void PutNumber(int field, decimal value) =>
        ((decimal?[])columns[field])[count] = Math.Round(value, ((DecimalDataField)schema[field]).Scale, MidpointRounding.AwayFromZero);

    protected override void PutFlag(int field, bool value) => ((bool?[])columns[field])[count] = value;

    protected override void PutDate(int field, DateOnly value) =>
        ((DateTime?[])columns[field])[count] = value.ToDateTime(default, DateTimeKind.Utc);

    protected override void PutEnd()
    {
        if (++count == GroupSize)
            WriteGroup();
    }

    private static DataField SchemaOf(Field field) => field.Type switch
    {
        FieldType.Whole => new DataField<long?>(field.Name),
        FieldType.Number => new DecimalDataField(field.Name, 28, field.Scale, isNullable: true),
        FieldType.Flag => new DataField<bool?>(field.Name),
        FieldType.Date => new DateTimeDataField(field.Name, DateTimeFormat.Date, isNullable: true),
        _ => new DataField<string>(field.Name),
    };

    private static Array ColumnOf(Field field) => field.Type switch
    {
        FieldType.Whole => new long?[GroupSize],
        FieldType.Number => new decimal?[GroupSize],
        FieldType.Flag => new bool?[GroupSize],
        FieldType.Date => new DateTime?[GroupSize],
        _ => new string?[GroupSize],
    };

    private void WriteGroup()
    {
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        foreach ((DataField field, Array column) in schema.Zip(columns))
        {
            Task written = column switch
            {
                long?[] wholes => group.WriteAsync<long>(field, wholes.AsMemory(0, count)),
                decimal?[] numbers => group.WriteAsync<decimal>(field, numbers.AsMemory(0, count)),
                bool?[] flags => group.WriteAsync<bool>(field, flags.AsMemory(0, count)),
                DateTime?[] dates => group.WriteAsync<DateTime>(field, dates.AsMemory(0, count)),
                _ => group.WriteAsync(field, new ArraySegment<string?>((string?[])column, 0, count)),
            };
            written.GetAwaiter().GetResult();
            Array.Clear(column);
        }

        count = 0;
    }
}
