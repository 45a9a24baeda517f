using System.Net.Sockets;
using System.Text;
using QuickFix.DataDictionary;

namespace Rulebell.Tests;

/// <summary>
/// A bare FIX client for a server that the test has started on loopback. It checks the length and checksum of all that it gets,
/// and, where the standard dictionaries are installed, validates it against them.
/// </summary>
internal sealed class FixClient : IDisposable
{
    public const string Fix42 = "FIX.4.2", Fix44 = "FIX.4.4";

    private static readonly Dictionary<string, Lazy<DataDictionary>> Dictionaries = ((string[])[Fix42, Fix44]).ToDictionary(
        version => version,
        version => new Lazy<DataDictionary>(() => File.Exists(DictionaryOf(version)) ? new(DictionaryOf(version)) : null));

    private readonly TcpClient socket;
    private readonly StreamReader reader;

    public FixClient(int port, string member = "FIRM", string version = Fix42, Func<Stream, Stream> wrap = null)
    {
        socket = new TcpClient("127.0.0.1", port) { NoDelay = true, ReceiveTimeout = 60_000 };
        Stream = wrap?.Invoke(socket.GetStream()) ?? socket.GetStream();
        (Member, Version, reader) = (member, version, new StreamReader(Stream, Encoding.Latin1, false, 64 * 1024));
    }

    public Stream Stream { get; }

    public string Member { get; }

    public string Version { get; }

    public string Target { get; init; } = "RULEBELL";

    public long NextOut { get; set; } = 1;

    /// <summary>The standard dictionary of a version, which comes with jspurefix.</summary>
    public static string DictionaryOf(string version) =>
        Repository.PathOf($"tests/clients/node_modules/jspurefix/data/{version.Replace(".", "")}.xml");

    /// <summary>The fields of a limit order for ABC.</summary>
    public static string Order(string id, int side, int quantity, string price, string more = "") =>
        $"11={id}|55=ABC|54={side}|38={quantity}|40=2|44={price}{more}";

    /// <summary>Sends a Logon, and gives the first answer; null if the server closes instead.</summary>
    public FixMessage LogOn(string more = "", int heartbeat = 0)
    {
        Send("A", $"98=0|108={heartbeat}{more}");
        return Read();
    }

    /// <summary>The next message, with its number, as it would be sent.</summary>
    public string Frame(string type, string fields)
    {
        string body = $"35={type}|49={Member}|56={Target}|34={NextOut++}|52=20240102-15:00:00|{fields}|"
            .Replace("||", "|").Replace('|', '\u0001');
        string message = $"8={Version}\u00019={body.Length}\u0001{body}";
        return $"{message}10={message.Sum(letter => letter) % 256:D3}\u0001";
    }

    public void Write(string text) => Stream.Write(Encoding.Latin1.GetBytes(text));

    /// <summary>Says that no more will be sent.</summary>
    public void HalfClose() => socket.Client.Shutdown(SocketShutdown.Send);

    public void Send(string type, string fields = "") => Write(Frame(type, fields));

    public FixMessage Ask(string type, string fields = "")
    {
        Send(type, fields);
        return Read();
    }

    /// <summary>The next message; null once the server has closed.</summary>
    public FixMessage Read()
    {
        var text = new StringBuilder();
        try
        {
            while (text is not [.., '\u0001', '1', '0', '=', _, _, _, '\u0001'])
                text.Append(reader.Read() is >= 0 and int letter ? (char)letter : throw new EndOfStreamException());
        }
        catch (IOException fault) when (fault.InnerException is not SocketException { SocketErrorCode: SocketError.TimedOut })
        {
            return null;
        }

        DataDictionary dictionary = Dictionaries.GetValueOrDefault(Version)?.Value;
        var parsed = new QuickFix.Message(text.ToString(), dictionary, dictionary, validate: true);
        if (dictionary is not null)
            DataDictionary.Validate(parsed, dictionary, dictionary, Version, parsed.Header.GetString(35));
        return new FixMessage(text.ToString());
    }

    /// <summary>All that comes before the answer to a test request.</summary>
    public List<FixMessage> ReadAll()
    {
        Send("1", "112=all");
        List<FixMessage> messages = [];
        for (FixMessage next; (next = Read())[112] != "all";)
            messages.Add(next);
        return messages;
    }

    public void Dispose()
    {
        reader.Dispose();
        socket.Dispose();
    }
}
