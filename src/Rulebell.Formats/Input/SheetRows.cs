using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Rulebell.Formats.Input;

/// <summary>The rows of the first sheet of an xlsx workbook that has the wanted columns.</summary>
internal sealed class SheetRows : Rows
{
    private const int SampleRows = 2_000;

    private readonly string name;
    private readonly Spelling spelling;
    private readonly IExcelDataReader workbook;
    private readonly Queue<string[]> ahead = new();
    private string[] cells = [];

    public SheetRows(InputFile file, Spelling spelling, IReadOnlyList<Column> wanted)
    {
        (name, this.spelling) = (file.Name, spelling);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        workbook = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(WorkbookPackage.Load(file)));
        Header = Guarded(() => FindHeader(wanted));
        for (; Line < Header.Line; Line++)
            ahead.Dequeue();
        Dialect = new Dialect(spelling, ',', ahead.ToArray().SelectMany(row => row));
    }

    public override Header Header { get; }

    public override Dialect Dialect { get; }

    public override ReadOnlySpan<char> this[int index] => cells[index];

    public static bool IsWorkbook(InputFile file) => file.Head.StartsWith("PK\u0003\u0004"u8);

    public override bool MoveNext()
    {
        if ((ahead.TryDequeue(out string[]? next) ? next : Guarded(Fetch)) is not { } row)
            return false;
        (cells, Count) = (row, row.Length);
        Line++;
        return true;
    }

    public override void Dispose() => workbook.Dispose();

    private Header FindHeader(IReadOnlyList<Column> wanted)
    {
        Header? best = null;
        do
        {
            ahead.Clear();
            for (long held = 0; ahead.Count < SampleRows && held < InputLimits.LineLength && Fetch() is { } row;)
            {
                ahead.Enqueue(row);
                held += row.Sum(cell => cell.Length + 1L);
            }

            var titles = new List<string>();
            foreach (string[] row in ahead.Take(InputLimits.TitleRows + 1).TakeWhile(_ => best is not { IsCertain: true }))
            {
                var header = new Header(titles.Count + 1, row, wanted, [.. titles]);
                best = header.Beats(best) ? header : best;
                titles.Add(string.Join(',', row).TrimEnd(','));
            }
        }
        while (best is not { IsComplete: true } && workbook.NextResult());
        return best is { IsComplete: true } ? best : throw best?.Fault(name) ?? InputException.In(name, "the workbook is empty");
    }

    private string[]? Fetch()
    {
        if (workbook.FieldCount > InputLimits.Fields)
            throw InputException.In(name, $"the sheet has more than the limit of {InputLimits.Fields:N0} fields");
        if (workbook.RowCount > InputLimits.SheetRows)
            throw InputException.In(name, $"the sheet has more than the limit of {InputLimits.SheetRows:N0} rows");
        return workbook.Read() ? [.. Enumerable.Range(0, workbook.FieldCount).Select(TextAt)] : null;
    }

    private string TextAt(int index) => workbook.GetValue(index) switch
    {
        null => "",
        double number => NumberAt(index, number),
        DateTime { Year: < 1905 } time => time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        DateTime date when date == date.Date => DateOnly.FromDateTime(date).ToIso(),
        DateTime moment => moment.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        TimeSpan time => time.ToString("c", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture)!.Trim(),
    };

    // Fifteen digits are all that a spreadsheet keeps; a percentage is given as the sheet shows it.
    private string NumberAt(int index, double number)
    {
        bool percent = workbook.GetNumberFormatString(index)?.EndsWith('%') == true;
        string text = (percent ? number * 100 : number).ToString("0.###############", CultureInfo.InvariantCulture) + (percent ? "%" : "");
        return spelling.Decimal == DecimalMark.Comma ? text.Replace('.', ',') : text;
    }

    // The library reports a damaged workbook with whatever exception its zip, XML or cell parsing happens to throw.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw InputException.In(name, $"it is damaged, or is not an xlsx workbook ({error.Message})");
        }
    }
}
