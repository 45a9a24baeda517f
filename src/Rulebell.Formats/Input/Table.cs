namespace Rulebell.Formats.Input;

/// <summary>
/// A table as people save it, streamed a row at a time. Title rows, blank rows, <c>#</c> comments, repeats of the header and
/// footers are passed over; any other row that does not fit the header is an error.
/// </summary>
/// <example><code>
/// Column time = new("time", "timestamp"), price = new("price") { Optional = true };
/// using Table table = Table.Open(path, spelling, time, price);
/// while (table.Read())
///     Use(time.Time(), price.IsBlank ? Price.None : price.Price());
/// </code></example>
internal sealed class Table : IDisposable
{
    private readonly Rows rows;
    private readonly int width;
    private readonly IReadOnlyList<Column> columns;
    private bool? startsWithProse;
    private long shortLine;

    private Table(string name, Rows rows, IReadOnlyList<Column> columns)
    {
        (Name, this.rows, this.columns, width, Dialect) = (name, rows, columns, rows.Header.Names.Count, rows.Dialect);
        foreach (Column column in columns)
            column.Bind(this, rows.Header.IndexOf(column, name));
    }

    public string Name { get; }

    /// <summary>The line of the current row, or of the header before the first.</summary>
    public long Line => Math.Max(rows.Line, rows.Header.Line);

    public IReadOnlyList<string> Headers => rows.Header.Names;

    /// <summary>The lines above the header.</summary>
    public IReadOnlyList<string> Titles => rows.Header.Titles;

    /// <summary>The headers that no column asked for.</summary>
    public IEnumerable<string> OtherHeaders =>
        Headers.Where((header, index) => header != "" && columns.All(column => column.Index != index));

    /// <summary>Lets a row stop early. Its reader must then check <see cref="Column.IsReached"/> wherever a blank has a meaning.</summary>
    public bool AllowsShortRows { get; set; }

    /// <summary>Once all is read: whether the last row stopped early and had no line end, as when a file is cut short.</summary>
    public bool EndsMidRow => shortLine == Line && rows.EndsMidLine;

    internal Dialect Dialect { get; }

    internal int CellCount => rows.Count;

    /// <summary>Opens a CSV, TSV or xlsx file, plain or gzip, and ties the columns to it.</summary>
    public static Table Open(string path, Spelling spelling, params IReadOnlyList<Column> columns) =>
        Open(InputFile.Open(path), spelling, columns);

    /// <summary>As above; the table owns the file.</summary>
    public static Table Open(InputFile file, Spelling spelling, params IReadOnlyList<Column> columns)
    {
        try
        {
            if (file.Head is [0xD0, 0xCF, 0x11, 0xE0, ..])
                throw InputException.In(file.Name, "this is an old or password-protected Excel file; save it as xlsx or CSV");
            if (!SheetRows.IsWorkbook(file))
                return new Table(file.Name, new DelimitedRows(new InputText(file), spelling, columns), columns);
            using (file)
                return new Table(file.Name, new SheetRows(file, spelling, columns), columns);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The column at a place in <see cref="Headers"/>, for tables whose columns are not known beforehand.</summary>
    public Column ColumnAt(int index)
    {
        var column = new Column(Headers[index]);
        column.Bind(this, index);
        return column;
    }

    /// <summary>Moves to the next row of data.</summary>
    public bool Read()
    {
        InputException? footer = null;
        for (bool afterBlank = false; rows.MoveNext();)
        {
            ReadOnlySpan<char> first = rows.Count > 0 ? rows[0] : [];
            if (first is not [>= '0' and <= '9', ..] || rows.Count != width || first.EndsWith('s'))
            {
                int filled = Filled(0);
                afterBlank |= filled == 0;
                if (filled == 0 || (first is ['#', ..] && (filled < width / 2 || first is ['#', ' ', ..])) || RepeatsHeader())
                    continue;
                if (IsFooter(filled, afterBlank || footer is not null))
                {
                    footer ??= Error($"{Wording.Quote(FirstFilled())} is not a row of this table, yet more rows follow it");
                    continue;
                }
            }

            if (footer is not null)
                throw footer;
            if (rows.Count < width ? !AllowsShortRows : Filled(width) > 0)
                throw WrongWidth();
            shortLine = rows.Count < width ? Line : 0;
            startsWithProse ??= Footers.IsProse(first);
            return true;
        }

        return false;
    }

    /// <summary>An error at the current row.</summary>
    public InputException Error(string cause) => InputException.AtLine(Name, Line, cause);

    public void Dispose() => rows.Dispose();

    internal ReadOnlySpan<char> Cell(int index) => (uint)index < (uint)rows.Count ? rows[index] : [];

    private bool IsFooter(int filled, bool setApart)
    {
        ReadOnlySpan<char> label = FirstFilled();
        if (Footers.IsTotal(label))
            return filled < width || label.ContainsAnyInRange('a', 'z');

        // Where the rows themselves start with words, such as a company's name, only a gap tells a note from a damaged row.
        bool sparse = filled == 1 || filled <= width / 3 || (setApart && filled < width && rows.Count != width);
        return sparse && Footers.IsProse(label)
            && (setApart || startsWithProse == false || (startsWithProse is null && label.Contains(':')));
    }

    private InputException WrongWidth()
    {
        string hint = rows.Count < width ? "is it cut short?" : "a value that holds the separator needs quotes";
        return Error($"the row has {Wording.Count(rows.Count, "field")} and the header has {width}; {hint}");
    }

    private int Filled(int from)
    {
        int filled = 0;
        for (int i = from; i < rows.Count; i++)
            filled += rows[i].IsEmpty ? 0 : 1;
        return filled;
    }

    private ReadOnlySpan<char> FirstFilled()
    {
        int index = 0;
        while (rows[index].IsEmpty)
            index++;
        return rows[index];
    }

    private bool RepeatsHeader()
    {
        for (int i = 0; i < width; i++)
        {
            if (!Cell(i).TrimStart('\uFEFF').SequenceEqual(Headers[i]))
                return false;
        }

        return true;
    }
}
