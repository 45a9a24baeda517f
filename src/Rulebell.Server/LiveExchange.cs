using System.Net;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;
using Rulebell.Formats.Tapes;
using Rulebell.Server.Connections;
using Rulebell.Server.Http;
using Rulebell.Server.Journal;
using Rulebell.Server.Scripts;
using Rulebell.Server.Sequencing;

namespace Rulebell.Server;

/// <summary>A running server: it puts the parts together, starts them in order, and stops them in the reverse order.</summary>
internal sealed class LiveExchange : IAsyncDisposable
{
    private readonly Stack<Func<ValueTask>> undo = [];
    private Site? site;

    private LiveExchange()
    {
    }

    public Site Site => site ?? throw new InvalidOperationException("It has not started.");

    /// <summary>Recovers the journal or starts one, listens, and writes <c>endpoints.json</c>.</summary>
    public static async Task<LiveExchange> StartAsync(ServerOptions options)
    {
        if (!IPAddress.IsLoopback(options.Site.Address) && !options.Site.Credentials.AreRequired)
            throw new InputException($"--listen {options.Site.Address} is open to other machines, so it needs --credentials");
        var server = new LiveExchange();
        try
        {
            await server.AssembleAsync(options, new SetupFile(options.Setup, options.Script, TapeName(options)));
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (undo.TryPop(out Func<ValueTask>? step))
            await step();
    }

    private static string? TapeName(ServerOptions options) =>
        options.Replay is { } path ? string.Join(',', options.ReplaySymbols.Prepend(Path.GetFileName(path))) : null;

    private static void WriteEndpoints(Site site) => OutputFiles.Write(
        Path.Combine(site.Folder.Path, DataFolder.EndpointsFile),
        file => JsonReport.Write(file, json =>
        {
            foreach ((string name, int port) in site.Endpoints)
                json.WriteNumber(name, port);
        }));

    /// <summary>Journals the time of a running clock, so that a restart goes on from it.</summary>
    private static async ValueTask StopAsync(Sequencer sequencer)
    {
        Task last = sequencer.AskAsync(desk =>
        {
            if (desk.Clock.Speed > 0)
                desk.Enter(new Request(desk.Ports.Operator));
            return true;
        });
        sequencer.Close();
        await Task.WhenAll(last, sequencer.Ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task AssembleAsync(ServerOptions options, SetupFile setup)
    {
        Tape? tape = options.Replay is { } path
            ? Own(TapeFile.Open(path, options.Script.Spelling, options.ReplaySymbols is [var first, ..] ? first : null))
            : null;
        DataFolder folder = Own(new DataFolder(options.Data));
        JournalFile journal = Own(JournalFile.Open(folder.Path));
        Ledger ledger = Own(new Ledger(folder, journal));
        var desk = new Desk(ledger, options.Site.Limits, options.Wall);
        var sequencer = new Sequencer(ledger, desk);
        site = new Site(sequencer, folder, options.Site);
        List<Gateway> gateways = GatewayList.Create(site, options).ConvertAll(Own);
        var activity = new Activity(ledger, site.Clients);
        ledger.Followers.AddRange([.. gateways, activity]);
        Pages? pages = options.Pages?.Invoke(site);
        if (pages is not null)
            ledger.Followers.Add(pages.Follower);
        var http = new HttpServer(site, activity, pages);
        undo.Push(http.DisposeAsync);
        undo.Push(site.DisposeAsync);

        new StartUp(options, setup, ledger, desk).Run(folder, journal, tape is null ? null : new RecordedFlow(tape, options.ReplaySymbols));
        sequencer.Start();
        undo.Push(() => StopAsync(sequencer));
        await http.StartAsync();
        gateways.ForEach(gateway => gateway.Start());
        WriteEndpoints(site);
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        undo.Push(() =>
        {
            part.Dispose();
            return ValueTask.CompletedTask;
        });
        return part;
    }
}
