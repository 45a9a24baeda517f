using System.IO.Compression;

namespace Rulebell.Formats.Input;

/// <summary>The bytes of a file or pipe, unpacked if they are gzip, read once from start to end.</summary>
internal sealed class InputFile : Stream
{
    private const int HeadLength = 64 * 1024;

    private readonly Stream source;
    private readonly InputFile? packed;
    private readonly byte[] head = new byte[HeadLength];
    private readonly int headLength;
    private long position;
    private long fetched;

    private InputFile(string name, Stream source, InputFile? packed)
    {
        Name = name;
        this.source = source;
        this.packed = packed;
        for (int count; headLength < HeadLength && (count = Fetch(head.AsSpan(headLength))) > 0;)
            headLength += count;
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The first 64 KB, from which to recognise the format. Reading still starts at the first byte.</summary>
    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    /// <summary>The share of the file read so far, from 0 to 1; null for a pipe.</summary>
    public double? Progress => packed is not null ? packed.Progress : source.CanSeek ? (double)position / Math.Max(1, source.Length) : null;

    /// <summary>The unpacked bytes read so far.</summary>
    public override long Position { get => position; set => throw new NotSupportedException(); }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    /// <summary>Opens a path; <c>-</c> is standard input.</summary>
    public static InputFile Open(string path)
    {
        if (path == "-")
            return Open("standard input", Console.OpenStandardInput());
        if (Directory.Exists(path))
            throw InputException.In(path, "this is a folder, not a file");
        if (!File.Exists(path))
            throw InputException.In(path, "no such file");
        return Open(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
    }

    /// <summary>Reads a stream, and disposes it at the end.</summary>
    public static InputFile Open(string name, Stream bytes)
    {
        try
        {
            var file = new InputFile(name, bytes, null);
            return file.Head is [0x1F, 0x8B, ..] ? new InputFile(name, new GZipStream(file, CompressionMode.Decompress), file) : file;
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        int count = position < headLength ? Math.Min(buffer.Length, headLength - (int)position) : 0;
        if (count > 0)
            head.AsSpan((int)position, count).CopyTo(buffer);
        else
            count = Fetch(buffer);
        position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private int Fetch(Span<byte> buffer)
    {
        int count;
        try
        {
            count = source.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw InputException.AtByte(Name, packed?.position ?? fetched, "the gzip data is damaged or cut short");
        }

        fetched += count;
        if (packed is not null && fetched > InputLimits.GzipAllowance && fetched > packed.position * InputLimits.GzipRatio)
            throw InputException.In(Name, $"it unpacks to more than the limit of {InputLimits.GzipRatio} times its size; unpack it first");
        return count;
    }
}
