using Microsoft.Data.Sqlite;
using Rulebell.Formats.Input;

namespace Rulebell.Server.Journal;

/// <summary>
/// The journal in SQLite: a row for each batch. One thread uses an instance; any number may read beside the one that writes.
/// </summary>
internal sealed class JournalFile : IDisposable
{
    public const string FileName = "journal.db";

    private const string Schema = """
        PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL;
        CREATE TABLE IF NOT EXISTS batches (number INTEGER PRIMARY KEY, record BLOB NOT NULL);
        """;

    private const int Full = 13;
    private const int InputOutput = 10;

    private readonly SqliteConnection connection;
    private readonly SqliteCommand select;
    private readonly SqliteCommand insert;

    private JournalFile(string path, SqliteOpenMode mode)
    {
        Name = path;
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
        select = new SqliteCommand("SELECT record FROM batches WHERE number = $number", connection);
        select.Parameters.Add("$number", SqliteType.Integer);
        insert = new SqliteCommand("INSERT INTO batches VALUES ($number, $record)", connection);
        insert.Parameters.Add("$number", SqliteType.Integer);
        insert.Parameters.Add("$record", SqliteType.Blob);
    }

    public string Name { get; }

    /// <summary>The number of the last batch; 0 in a new journal.</summary>
    public long Last => Guard(() => Run("SELECT max(number) FROM batches") as long? ?? 0);

    /// <summary>Opens the journal to append to it, making it if there is none.</summary>
    public static JournalFile Open(string folder) => new JournalFile(Path.Combine(folder, FileName), SqliteOpenMode.ReadWriteCreate)
        .Start(Schema);

    public static JournalFile OpenToRead(string folder) => Path.Combine(folder, FileName) is var path && File.Exists(path)
        ? new JournalFile(path, SqliteOpenMode.ReadOnly).Start("PRAGMA cache_size = 64")
        : throw InputException.In(folder, $"this is not a server's data folder: it has no {FileName}");

    /// <summary>Stores a batch, and returns once it is on the disk.</summary>
    public void Append(long number, byte[] record)
    {
        (insert.Parameters[0].Value, insert.Parameters[1].Value) = (number, record);
        Guard(insert.ExecuteNonQuery);
    }

    public BatchRecord Read(long number) => Decode(number, record => record);

    /// <summary>Reads a batch and hands it to a function; if either finds it damaged, the error says which batch it is.</summary>
    public T Decode<T>(long number, Func<BatchRecord, T> decode)
    {
        select.Parameters[0].Value = number;
        try
        {
            return decode(BatchRecord.Read(select.ExecuteScalar() as byte[] ?? throw new InvalidDataException("it is missing"), number));
        }
        catch (Exception fault) when (fault is InvalidDataException or SqliteException)
        {
            throw Damaged(number, fault);
        }
    }

    /// <summary>A batch's events: one decoder, at each in turn.</summary>
    public IEnumerable<EventDecoder> EventsOf(BatchRecord batch)
    {
        for (var events = new EventDecoder(batch); MoveOn(events);)
            yield return events;

        bool MoveOn(EventDecoder events)
        {
            try
            {
                return events.MoveNext();
            }
            catch (InvalidDataException fault)
            {
                throw Damaged(batch.Number, fault);
            }
        }
    }

    public void Dispose()
    {
        select.Dispose();
        insert.Dispose();
        connection.Dispose();
    }

    private IOException Damaged(long number, Exception fault) => new($"{Name}: batch {number} is damaged: {fault.Message}");

    private JournalFile Start(string statements)
    {
        try
        {
            Guard(() =>
            {
                connection.Open();
                return Run(statements);
            });
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private object? Run(string statements)
    {
        using var command = new SqliteCommand(statements, connection);
        return command.ExecuteScalar();
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException fault)
        {
            throw new IOException($"{Name}: " + fault.SqliteErrorCode switch
            {
                Full => "the disk is full",
                InputOutput => $"the disk is full or failing ({fault.Message})",
                _ => $"the journal is damaged or cannot be opened ({fault.Message})",
            });
        }
    }
}
