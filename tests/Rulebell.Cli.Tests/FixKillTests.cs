using static Rulebell.Tests.ApiClient;

namespace Rulebell.Cli.Tests;

/// <summary>A FIX client that keeps to the protocol, against a server that is killed under load. RULEBELL_KILLS sets how often.</summary>
public sealed class FixKillTests : IDisposable
{
    private const int Burst = 1000;

    private readonly TempFolder folder = new();
    private readonly Dictionary<long, string> sent = [];
    private readonly SortedDictionary<long, FixMessage> received = [];
    private long next = 1;
    private int resent;
    private int recovered;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void No_order_or_report_is_lost_or_doubled_by_sigkill()
    {
        var random = new Random(3);
        for (int kills = int.Parse(Environment.GetEnvironmentVariable("RULEBELL_KILLS") ?? "3", provider: null); kills > 0; kills--)
        {
            using var doomed = new ServerProcess(folder.Root);
            using FixClient client = Recover(doomed);
            client.Write(string.Concat(Enumerable.Range(0, Burst).Select(_ => NewOrder(client))));
            next = client.NextOut;
            for (int left = random.Next(Burst); left > 0; left--)
                Keep(client.Read());
            doomed.Kill();
            while (client.Read() is { } message)
                Keep(message);
        }

        using var server = new ServerProcess(folder.Root);
        using FixClient last = Recover(server);
        List<FixMessage> reports = [.. received.Values.Where(message => message.Type == "8")];
        string[] ids = [.. sent.Keys.Select(number => $"o{number}")];
        Assert.Equal(ids, server.Api.Events().Where(each => Pick(each, "event") == "accepted").Select(each => Pick(each, "id")));
        Assert.Equal(ids, reports.Where(report => report[150] == "0").Select(report => report[11]));
        Assert.Equal(ids.Order(), reports.Where(report => report[150] == "2").Select(report => report[11]).Order());
        TestContext.Current.TestOutputHelper.WriteLine($"{ids.Length} orders; {resent} of them resent, and {recovered} reports");
        Assert.Equal(2 * sent.Count, reports.Count);
    }

    /// <summary>Buys and sells take turns at one price, so that every order is filled.</summary>
    private string NewOrder(FixClient client) =>
        client.Frame("D", sent[client.NextOut] = $"11=o{client.NextOut}|55=ABC|54={1 + (sent.Count % 2)}|38=100|40=2|44=10");

    /// <summary>Logs on, resends what the server asks for, and has it send again from a little before the first that is missing.</summary>
    private FixClient Recover(ServerProcess server)
    {
        var client = new FixClient(server.PortOf("fix")) { NextOut = next };
        long seen = received.Count == 0 ? 0 : received.Keys.Last();
        Assert.InRange(client.LogOn().Has("35=A").Number, seen + 1, long.MaxValue);
        client.Send("2", $"7={Math.Max(1, seen - 100)}|16=0");
        client.Send("1", "112=first");
        for (FixMessage message; (message = client.Read()) is not { Type: "0" }; Keep(message))
        {
            if (message.Type == "2")
                Resend(client, long.Parse(message[7], provider: null));
        }

        return client;
    }

    private void Resend(FixClient client, long first)
    {
        const string Again = "43=Y|122=20240102-15:00:00";
        long end = client.NextOut;
        for (client.NextOut = first; client.NextOut < end;)
        {
            bool isOrder = sent.TryGetValue(client.NextOut, out string order);
            resent += isOrder ? 1 : 0;
            client.Send(isOrder ? "D" : "4", isOrder ? $"{Again}|{order}" : $"{Again}|123=Y|36={client.NextOut + 1}");
        }
    }

    private void Keep(FixMessage message)
    {
        if (message.Type == "4")
        {
            for (long passed = message.Number; passed < long.Parse(message[36], provider: null); passed++)
                Assert.NotEqual("8", received.GetValueOrDefault(passed)?.Type);
        }
        else if (received.TryAdd(message.Number, message))
        {
            recovered += message[43] == "Y" ? 1 : 0;
        }
        else
        {
            Assert.Equal(received[message.Number].Content(), message.Content());
        }
    }
}
