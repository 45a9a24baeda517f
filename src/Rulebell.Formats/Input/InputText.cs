namespace Rulebell.Formats.Input;

/// <summary>A file as text, in any of the encodings that people save, with every line end turned into <c>\n</c>.</summary>
internal sealed class InputText(InputFile file) : TextReader
{
    private const int Chunk = 64 * 1024;

    private readonly StreamReader decoded = new(file, TextEncoding.Of(file.Head), detectEncodingFromByteOrderMarks: true, Chunk);
    private char[] buffer = new char[2 * Chunk];
    private int start;
    private int end;
    private long linesFetched;
    private int openLineLength;
    private bool afterReturn;

    public string Name => file.Name;

    /// <summary>The number of the line that <see cref="TryReadLine"/> gave last, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Once all is read: whether the last line had no end, as when a file is cut short.</summary>
    public bool EndsMidLine => openLineLength > 0;

    public static InputText Open(string path) => new(InputFile.Open(path));

    /// <summary>The whole of a small file, such as a rulebook.</summary>
    public static string ReadAll(InputFile file)
    {
        using var text = new InputText(file);
        ReadOnlySpan<char> all = text.Preview(InputLimits.WholeFile + 1);
        return all.Length <= InputLimits.WholeFile
            ? all.ToString()
            : throw InputException.In(file.Name, $"it is longer than the limit of {InputLimits.WholeFile:N0} characters");
    }

    /// <summary>The text ahead, without moving on: at least <paramref name="length"/> characters, unless the file ends first.</summary>
    public ReadOnlySpan<char> Preview(int length)
    {
        while (end - start < length && Fetch())
            continue;
        return buffer.AsSpan(start, end - start);
    }

    /// <summary>The next line without its end, valid until the next call.</summary>
    public bool TryReadLine(out ReadOnlySpan<char> line)
    {
        int length;
        while ((length = buffer.AsSpan(start, end - start).IndexOf('\n')) < 0 && Fetch())
            continue;
        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        if (start == end)
            return false;
        start = Math.Min(end, start + line.Length + 1);
        Line++;
        return true;
    }

    /// <summary>An error at the line read last.</summary>
    public InputException Error(string cause) => InputException.AtLine(Name, Line, cause);

    public override int Read(Span<char> buffer)
    {
        ReadOnlySpan<char> ahead = Preview(1);
        int count = Math.Min(buffer.Length, ahead.Length);
        ahead[..count].CopyTo(buffer);
        start += count;
        return count;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Peek() => Preview(1) is [char next, ..] ? next : -1;

    public override int Read() => Preview(1).IsEmpty ? -1 : buffer[start++];

    protected override void Dispose(bool disposing)
    {
        decoded.Dispose();
        base.Dispose(disposing);
    }

    private bool Fetch()
    {
        char[] target = end - start + Chunk > buffer.Length ? new char[2 * buffer.Length] : buffer;
        Array.Copy(buffer, start, target, 0, end - start);
        (buffer, start, end) = (target, 0, end - start);

        int count = decoded.Read(buffer.AsSpan(end, Chunk));
        if (count == 0)
            return false;
        Span<char> fresh = UnifyLineEnds(buffer.AsSpan(end, count));
        Check(fresh);
        end += fresh.Length;
        return true;
    }

    private Span<char> UnifyLineEnds(Span<char> text)
    {
        int kept = 0;
        for (Span<char> rest = text; !rest.IsEmpty;)
        {
            if (afterReturn && rest[0] == '\n')
                rest = rest[1..];
            int at = rest.IndexOf('\r');
            afterReturn = at >= 0;
            if (afterReturn)
                rest[at] = '\n';
            int length = afterReturn ? at + 1 : rest.Length;
            rest[..length].CopyTo(text[kept..]);
            kept += length;
            rest = rest[length..];
        }

        return text[..kept];
    }

    private void Check(ReadOnlySpan<char> fresh)
    {
        if (fresh.IndexOf('\0') is >= 0 and int nul)
            throw InputException.AtLine(Name, linesFetched + fresh[..nul].Count('\n') + 1, "a NUL byte: this is damaged, or not text");

        // A chunk is shorter than the limit, so only a line that began in an earlier one can be too long.
        int first = fresh.IndexOf('\n');
        openLineLength += first < 0 ? fresh.Length : first;
        if (openLineLength > InputLimits.LineLength)
            throw InputException.AtLine(Name, linesFetched + 1, $"the line is over the limit of {InputLimits.LineLength:N0} characters");
        if (first >= 0)
            openLineLength = fresh.Length - 1 - fresh.LastIndexOf('\n');
        linesFetched += fresh.Count('\n');
    }
}
