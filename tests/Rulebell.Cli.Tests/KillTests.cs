using System.Buffers.Binary;
using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using Rulebell.Formats.Wire;
using static Rulebell.Tests.ApiClient;

namespace Rulebell.Cli.Tests;

/// <summary>An OUCH client trades while its server is killed again and again. <c>RULEBELL_KILLS</c> sets how often.</summary>
public sealed class KillTests
{
    private const int InFlight = 1000;

    private readonly List<byte[]> received = [];
    private int accepted;
    private int sent;

    [Fact]
    public void No_acknowledged_order_or_fill_is_lost_or_doubled()
    {
        using var folder = new TempFolder();
        int kills = int.Parse(Environment.GetEnvironmentVariable("RULEBELL_KILLS") ?? "3", CultureInfo.InvariantCulture);
        var dice = new Random(kills);
        for (int round = 0; round < kills; round++)
        {
            using var doomed = new ServerProcess(folder.Root);
            Trade(doomed, killAfter: accepted + dice.Next(1, 2000), TimeSpan.FromMicroseconds(dice.Next(3000)));
        }

        // What was sent and never answered is sent again, as a real client would; some of it the server already has.
        using var server = new ServerProcess(folder.Root);
        using Session last = new(server, received.Count + 1);
        last.Send(accepted, sent);
        while (accepted < sent)
            Keep(last.Read());
        List<JsonElement> stored = server.Api.Events();
        List<JsonElement> trades = stored.FindAll(each => Pick(each, "event") == "trade");
        while (received.Count(message => message[0] == 'E') < 2 * trades.Count)
            Keep(last.Read());

        string[] tokens = [.. Enumerable.Range(0, sent).Select(Token)];
        Assert.Equal(tokens, received.Where(message => message[0] == 'A').Select(TokenOf));
        Assert.Equal(tokens, stored.Where(each => Pick(each, "event") == "accepted").Select(each => Pick(each, "id")));
        Assert.NotEmpty(trades);
        Assert.Equal(
            trades.SelectMany(trade => (string[])[Pick(trade, "buy", "qty"), Pick(trade, "sell", "qty")]).Order(),
            received.Where(message => message[0] == 'E')
                .Select(fill => $"{TokenOf(fill)} {BinaryPrimitives.ReadInt32BigEndian(fill.AsSpan(23))}").Order());
        last.Dispose();

        using Session again = new(server, 1);
        Assert.All(received, message => Assert.Equal(message, again.Read()));
    }

    private static string Token(int order) => $"k{order}";

    private static string TokenOf(byte[] message) => Encoding.ASCII.GetString(message, 9, 14).TrimEnd();

    private void Keep(byte[] message)
    {
        received.Add(message);
        accepted += message[0] == 'A' ? 1 : 0;
    }

    /// <summary>Keeps orders in flight, and reads on after the kill: whatever the server let out counts as acknowledged.</summary>
    private void Trade(ServerProcess server, int killAfter, TimeSpan delay)
    {
        using var session = new Session(server, received.Count + 1);
        for (int next = accepted; accepted < killAfter; Keep(session.Read()))
        {
            if (next - accepted <= InFlight - 100)
                session.Send(next, next += 100);
            sent = Math.Max(sent, next);
        }

        Thread.Sleep(delay);
        server.Kill();
        Assert.ThrowsAny<IOException>(ReadToEnd);

        void ReadToEnd()
        {
            while (true)
                Keep(session.Read());
        }
    }

    private sealed class Session : IDisposable
    {
        private readonly TcpClient client;
        private readonly BinaryReader reader;

        public Session(ServerProcess server, int sequence)
        {
            client = new TcpClient("127.0.0.1", server.PortOf("ouch")) { NoDelay = true, ReceiveTimeout = 30_000 };
            reader = new BinaryReader(new BufferedStream(client.GetStream()));
            var login = new MessageWriter();
            login.Start('L').Text("FIRM", 26).Text($"{sequence}", 20).End();
            client.GetStream().Write(login.Written);
            Assert.Equal($"{sequence}", Encoding.ASCII.GetString(Packet()[11..]).Trim());
        }

        /// <summary>Day orders of mixed sizes and sides around $10.00, the same whenever an order is sent.</summary>
        public void Send(int from, int to)
        {
            var packets = new MessageWriter();
            for (int order = from; order < to; order++)
            {
                packets.Start('U').Letter('O').Text(Token(order), 14).Letter(order % 2 == 0 ? 'B' : 'S').Number(100 + (order % 3 * 100), 4)
                    .Text("ABC", 8).Number(99_800 + (order % 5 * 100), 4).Number(99_998, 4).Text("    YAN", 7).Number(0, 4)
                    .Text("N", 2).End();
            }

            client.GetStream().Write(packets.Written);
        }

        /// <summary>The next sequenced message.</summary>
        public byte[] Read() => Packet() is [(byte)'S', .. var message] ? message : Read();

        public void Dispose() => client.Dispose();

        private byte[] Packet()
        {
            byte[] packet = new byte[BinaryPrimitives.ReverseEndianness(reader.ReadUInt16())];
            reader.BaseStream.ReadExactly(packet);
            return packet;
        }
    }
}
