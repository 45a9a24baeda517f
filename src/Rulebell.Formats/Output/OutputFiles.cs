namespace Rulebell.Formats.Output;

/// <summary>Files that appear together on <see cref="Commit"/>, or not at all: a failure leaves earlier results as they were.</summary>
/// <param name="folder">Where they go; it is made if need be.</param>
internal sealed class OutputFiles(string folder) : IDisposable
{
    private readonly List<(FileStream Draft, string Path)> pending = [];
    private readonly Stack<string> madeFolders = new();

    /// <summary>Writes one whole file.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        using var files = new OutputFiles(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
        write(files.Create(Path.GetFileName(path)));
        files.Commit();
    }

    /// <summary>Starts a file. Flush whatever wraps the stream before the commit.</summary>
    public Stream Create(string name)
    {
        string path = Path.Combine(folder, name);
        if (File.Exists(folder))
            throw new IOException($"{folder}: this is a file, not a folder");
        if (Directory.Exists(path))
            throw new IOException($"{path}: this is a folder, not a file");
        Make(Path.GetFullPath(folder));
        var draft = new FileStream(Path.Combine(folder, $".{name}.{Path.GetRandomFileName()}"), FileMode.CreateNew, FileAccess.Write);
        pending.Add((draft, path));
        return draft;
    }

    public void Commit()
    {
        foreach ((FileStream draft, _) in pending)
            draft.Dispose();
        foreach ((FileStream draft, string path) in pending)
            File.Move(draft.Name, path, overwrite: true);
        pending.Clear();
        madeFolders.Clear();
    }

    public void Dispose()
    {
        foreach ((FileStream draft, _) in pending)
        {
            try
            {
                draft.Dispose();
            }
            catch (IOException)
            {
                // A full disk fails the last flush too; the draft is going anyway.
            }

            File.Delete(draft.Name);
        }

        while (madeFolders.TryPop(out string? made) && !Directory.EnumerateFileSystemEntries(made).Any())
            Directory.Delete(made);
    }

    private void Make(string path)
    {
        if (Directory.Exists(path))
            return;
        if (Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(path)) is { } parent)
            Make(parent);
        Directory.CreateDirectory(path);
        madeFolders.Push(path);
    }
}
