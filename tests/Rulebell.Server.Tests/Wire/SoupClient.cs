using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Rulebell.Server.Tests.Wire;

/// <summary>A blocking SoupBinTCP client, written from the specification.</summary>
internal sealed class SoupClient : IDisposable
{
    private readonly Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly BufferedStream input;
    private readonly Func<WireMessage, string> describe;

    public SoupClient(string service, int port)
    {
        describe = service switch { "ouch" => V42.Describe, "ouch5" => V50.Describe, _ => ItchReader.Describe };
        (socket.ReceiveTimeout, socket.SendTimeout) = (30_000, 30_000);
        socket.Connect(IPAddress.Loopback, port);
        input = new BufferedStream(new NetworkStream(socket));
    }

    /// <summary>Every packet either way, with its length.</summary>
    public List<(bool IsSent, byte[] Bytes)> Packets { get; } = [];

    public static byte[] Packet(char type, byte[] payload) => [.. Number(payload.Length + 1, 2), (byte)type, .. payload];

    public static byte[] Number(long value, int width) => [.. Enumerable.Range(1, width).Select(at => (byte)(value >> (8 * (width - at))))];

    public static byte[] Text(string text, int width = 0) => Encoding.Latin1.GetBytes(text.PadRight(width));

    public static byte[] Login(string member, string password = "", string session = "", string sequence = "1") =>
        Packet('L', [.. Text(member, 6), .. Text(password, 10), .. Text(session, 10), .. Text(sequence, 20)]);

    public WireMessage LogIn(string member, string password = "", string session = "", string sequence = "1")
    {
        Write(Login(member, password, session, sequence));
        return ReadPacket();
    }

    public void Write(byte[] bytes)
    {
        Packets.Add((true, bytes));
        socket.Send(bytes);
    }

    public SoupClient Send(params byte[][] messages)
    {
        Write([.. messages.SelectMany(message => Packet('U', message))]);
        return this;
    }

    public void FinishSending() => socket.Shutdown(SocketShutdown.Send);

    /// <summary>The next packet from its type on, or null once the server has closed.</summary>
    public WireMessage ReadPacket()
    {
        try
        {
            byte[] length = new byte[2];
            input.ReadExactly(length);
            byte[] packet = new byte[(length[0] << 8) | length[1]];
            input.ReadExactly(packet);
            Packets.Add((false, [.. length, .. packet]));
            return new WireMessage(packet);
        }
        catch (IOException fault) when (fault.InnerException is not SocketException { SocketErrorCode: SocketError.TimedOut })
        {
            return null;
        }
    }

    /// <summary>The packets up to the close, without heartbeats.</summary>
    public List<WireMessage> ReadToEnd()
    {
        List<WireMessage> packets = [];
        while (ReadPastHeartbeats() is { } packet)
            packets.Add(packet);
        return packets;
    }

    public WireMessage Next()
    {
        WireMessage packet = ReadPastHeartbeats();
        Assert.Equal('S', packet?.Type);
        return new WireMessage(packet.Bytes[1..]);
    }

    public List<WireMessage> Next(int count) => [.. Enumerable.Range(0, count).Select(_ => Next())];

    /// <summary>Checks that these are the next messages.</summary>
    public SoupClient Gets(params string[] expected)
    {
        foreach (string message in expected)
            Assert.Equal(message, describe(Next()));
        return this;
    }

    /// <summary>Logs out, and checks that nothing more had been sent.</summary>
    public void GetsNoMore()
    {
        Write(Packet('O', []));
        Assert.Empty(ReadToEnd().Select(packet => packet.Type == 'S' ? describe(new WireMessage(packet.Bytes[1..])) : packet.ToString()));
    }

    public void Dispose()
    {
        input.Dispose();
        socket.Dispose();
    }

    private WireMessage ReadPastHeartbeats()
    {
        for (int heartbeats = 0; heartbeats < 20; heartbeats++)
        {
            if (ReadPacket() is var packet && packet?.Type != 'H')
                return packet;
        }

        throw new TimeoutException("Only heartbeats came.");
    }
}
