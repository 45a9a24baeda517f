using System.CommandLine;
using Rulebell.Cli.Shell;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;
using Rulebell.Formats.Tapes;
using Rulebell.Research.Replay;

namespace Rulebell.Cli.Verbs;

internal sealed class ReplayVerb : Verb
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "LOBSTER messages, ITCH 5.0 (a day file or a MoldUDP64 capture), Databento MBO CSV or text PITCH; plain or gzip.",
    };

    private readonly Option<string> book = new("--book")
    {
        HelpName = "FILE",
        Description = "The recorded book to compare with: a LOBSTER order book or Databento MBP CSV.",
    };

    private readonly Option<string[]> symbol = new("--symbol")
    {
        HelpName = "SYM[,SYM]",
        Description = "Replays only these symbols. Repeatable.",
    };

    private readonly ItchOption itch = new();

    public ReplayVerb()
        : base(
            "replay",
            "Re-match recorded market data, and report how much of it the engine reproduces.",
            "rulebell replay 01302020.NASDAQ_ITCH50.gz --symbol AAPL --out aapl") => Takes(
        [
            file, book, symbol, itch, SharedOptions.Out("Writes the trades, quotes, misses and summary there."),
            SharedOptions.Format(OutputFormat.Text, OutputFormat.Json, OutputFormat.Jsonl, OutputFormat.Csv, OutputFormat.Parquet),
            .. SharedOptions.Spelling(),
        ]);

    public override int Run(Invocation call)
    {
        if (call.Format == OutputFormat.Parquet && call.OutFolder is null)
            throw new InputException("--format parquet needs --out DIR");
        ReplaySummary summary = itch.Around(call, [call.Get(file), call.Get(book)], feed => Replay(call, feed));
        if (call.Format == OutputFormat.Json)
            JsonReport.Write(call.Output, summary.WriteJson);
        else if (call.Format is OutputFormat.Jsonl or OutputFormat.Csv)
            summary.WriteRow(call.Format, call.Output);
        else
            summary.WriteText(call.Out);
        call.Out.Flush();
        foreach (string warning in summary.Warnings)
            call.Warn(warning);
        return ExitCode.Done;
    }

    private ReplaySummary Replay(Invocation call, Stream? feed)
    {
        string[] symbols = [.. (call.Get(symbol) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries))];
        if (symbols.Contains(""))
            throw new InputException("--symbol needs a symbol");
        using Tape tape = TapeFile.Open(call.Get(file), call.Spelling, symbols.FirstOrDefault());
        using RecordedBook? recorded = call.Get(book) is { } path ? tape.OpenBook(path) : null;
        using OutputFiles? folder = call.OutFolder is { } name ? new OutputFiles(name) : null;
        OutputFormat rows = call.Format is OutputFormat.Text or OutputFormat.Json ? OutputFormat.Csv : call.Format;
        ReplayFiles? files = folder is null ? null : new ReplayFiles(folder, rows, tape);

        var flow = new RecordedFlow(tape, symbols);
        ReplaySummary summary = ProgressBar.Show(call, "Replaying", report => ReplayRun.Play(flow, recorded, files, feed, report));
        if (folder is not null)
        {
            JsonReport.Write(folder.Create("summary.json"), summary.WriteJson);
            folder.Commit();
        }
        return summary;
    }
}
