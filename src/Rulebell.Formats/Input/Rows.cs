namespace Rulebell.Formats.Input;

/// <summary>The rows under a header, as cells of trimmed text: from delimited text or from a sheet of a workbook.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; protected set; }

    /// <summary>How many cells the current row has.</summary>
    public int Count { get; protected set; }

    /// <summary>Once all is read: whether the last row had no line end.</summary>
    public virtual bool EndsMidLine => false;

    public abstract Header Header { get; }

    public abstract Dialect Dialect { get; }

    public abstract ReadOnlySpan<char> this[int index] { get; }

    public abstract bool MoveNext();

    public abstract void Dispose();
}
