using System.Text;
using Parquet;
using Rulebell.Engine.Values;
using Rulebell.Formats.Output;

namespace Rulebell.Formats.Tests;

public class OutputTests
{
    private static readonly Field[] Fields =
    [
        new("id"), new("qty", FieldType.Whole), new("price", FieldType.Number), new("date", FieldType.Date), new("ok", FieldType.Flag),
    ];

    [Fact]
    public void Csv_keeps_text_from_running_as_a_formula() => Assert.Equal(
        "id,qty,price,date,ok\n\"'=1+\"\"é\"\"\",-5,10.025,2017-11-01,true\nb,,,,\n", Encoding.UTF8.GetString(Write(OutputFormat.Csv)));

    [Fact]
    public void Json_lines_write_null_and_leave_out_what_was_skipped() => Assert.Equal(
        """
        {"id":"=1+\"é\"","qty":-5,"price":10.025,"date":"2017-11-01","ok":true}
        {"id":"b","price":null}

        """,
        Encoding.UTF8.GetString(Write(OutputFormat.Jsonl)));

    [Fact]
    public async Task Parquet_keeps_exact_decimals_across_row_groups()
    {
        CancellationToken cancel = TestContext.Current.CancellationToken;
        await using ParquetReader reader =
            await ParquetReader.CreateAsync(new MemoryStream(Write(OutputFormat.Parquet, 20_000)), cancellationToken: cancel);
        Assert.Equal(2, reader.RowGroupCount);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(1);
        var prices = new decimal?[group.RowCount];
        await group.ReadAsync<decimal>(reader.Schema.DataFields[2], prices.AsMemory(), cancellationToken: cancel);
        Assert.Equal([10.025m, null], prices[^2..]);
    }

    [Fact]
    public void Files_appear_only_on_commit()
    {
        using var temp = new TempFolder();
        string earlier = temp.Write("a.csv", "earlier");
        using (var files = new OutputFiles(temp.Root))
            files.Create("a.csv").Write("half"u8);
        using (var files = new OutputFiles(temp.PathOf("new/deeper")))
            files.Create("b.csv");
        Assert.Equal([earlier], Directory.GetFileSystemEntries(temp.Root));
        Assert.Equal("earlier", File.ReadAllText(earlier));

        OutputFiles.Write(earlier, stream => stream.Write("whole"u8));
        Assert.Equal("whole", File.ReadAllText(earlier));
    }

    [Fact]
    public void A_text_table_aligns_its_cells_and_disarms_control_characters()
    {
        var text = new StringWriter { NewLine = "\n" };
        new TextTable("Id", ">Qty").Add("a\u001b", "5").Add("b", "1000").WriteTo(text);
        Assert.Equal("Id        Qty\na\\u001b     5\nb        1000\n", text.ToString());
    }

    private static byte[] Write(OutputFormat format, int times = 1)
    {
        var output = new MemoryStream();
        RowWriter rows = RowFormats.Create(format, output, Fields);
        for (int i = 0; i < times; i++)
        {
            rows.Text("=1+\"é\"").Whole(-5).Price(10.025m).Date(new DateOnly(2017, 11, 1)).Flag(true).EndRow();
            rows.Text("b").At(2).Price(Price.None).EndRow();
        }

        rows.Finish();
        return output.ToArray();
    }
}
