namespace Rulebell.Formats.Input;

/// <summary>A row that may be a table's header, and how well it fits the columns wanted.</summary>
internal sealed class Header
{
    private readonly string[] keys;
    private readonly IReadOnlyList<Column> wanted;

    public Header(long line, IReadOnlyList<string> cells, IReadOnlyList<Column> wanted, IReadOnlyList<string> titles)
    {
        Line = line;
        Titles = titles;
        this.wanted = wanted;
        Names = [.. cells.Reverse().SkipWhile(string.IsNullOrEmpty).Reverse()];
        keys = [.. Names.Select(Key)];
        Found = wanted.Count(column => PlacesOf(column).Length > 0);
        IsComplete = Found > 0 && !Missing.Any();
    }

    public long Line { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The lines above it.</summary>
    public IReadOnlyList<string> Titles { get; }

    /// <summary>How many of the wanted columns it has.</summary>
    public int Found { get; }

    /// <summary>Whether it has every column that is not optional.</summary>
    public bool IsComplete { get; }

    private IEnumerable<Column> Missing =>
        wanted.Where(column => !column.Optional && PlacesOf(column).Length < Math.Max(1, column.Occurrence));

    /// <summary>A name without its case, spaces and punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether this fits better than a row above it. A title such as "Date,2017-11-01" can hold a column's name too.</summary>
    public bool Beats(Header? earlier) => earlier is null || (IsComplete, Found).CompareTo((earlier.IsComplete, earlier.Found)) > 0;

    /// <summary>Whether no later row need be tried.</summary>
    public bool IsCertain => IsComplete && Found >= Math.Min(3, wanted.Count);

    /// <summary>The place of a column, or -1.</summary>
    public int IndexOf(Column column, string file)
    {
        int[] places = PlacesOf(column);
        if (column.Occurrence == 0 && places.Length > 1)
            throw InputException.AtLine(file, Line, $"the header has the column {Wording.Quote(Names[places[0]])} twice");
        return places.Skip(column.Occurrence - 1).DefaultIfEmpty(-1).First();
    }

    /// <summary>Says what is lacking, when the best row is not complete.</summary>
    public InputException Fault(string file)
    {
        string needed = string.Join(", ", wanted.Where(column => !column.Optional).Select(column => column.Name));
        if (Found == 0)
            return InputException.AtLine(file, 1, $"no header row found; the table needs the columns {needed}");
        string missing = Missing.First().Name;
        IEnumerable<string> spare = Names.Where((_, place) => !wanted.Any(column => PlacesOf(column).Contains(place)));
        string hint = Wording.Nearest(missing, spare) is { } near ? $" (is {Wording.Quote(near)} meant?)" : "";
        return InputException.AtLine(file, Line, $"the header has no column '{missing}'{hint}; the table needs {needed}");
    }

    // The first of a column's names that is present wins; a unit in brackets, as in "Price (USD)", is a second choice.
    private int[] PlacesOf(Column column) =>
        Places(column, place => keys[place]) ?? Places(column, place => Names[place].IndexOfAny(['(', '[']) is > 0 and int bracket
            ? Key(Names[place][..bracket])
            : null) ?? [];

    private int[]? Places(Column column, Func<int, string?> keyAt) => column.Keys
        .Select(key => Enumerable.Range(0, keys.Length).Where(place => keyAt(place) == key).ToArray())
        .FirstOrDefault(places => places.Length > 0);
}
