using System.CommandLine;
using Rulebell.BackOffice.Fees;
using Rulebell.BackOffice.Working;
using Rulebell.Cli.Shell;
using Rulebell.Formats.Output;
using Rulebell.Server.History;

namespace Rulebell.Cli.Verbs;

internal sealed class BillVerb : Verb
{
    private readonly Argument<string> activity = new("ACTIVITY") { Description = "Executions, a scenario, saved events or a data folder." };
    private readonly Option<string> schedule = new("--schedule")
    {
        Required = true,
        HelpName = "NAME|FILE",
        Description = "bzx-options, ise, bzx-equities, or a TOML file.",
    };

    private readonly Option<string> market = SharedOptions.Own<string>("--market", "FILE", "The market's volume and the kind of each day.");
    private readonly Option<string> quoting =
        SharedOptions.Own<string>("--quoting", "FILE", "Market makers' time at the NBBO and registrations.");
    private readonly Option<bool> optionalTiers = new("--optional-tiers")
    {
        Description = "Also apply the tiers that the schedule marks optional.",
    };

    public BillVerb()
        : base(
            "bill",
            "Work out each member's monthly fees and rebates.",
            "rulebell bill examples/bill/activity.csv --schedule bzx-options --market examples/bill/market.csv") =>
        Takes([
            activity, schedule, market, quoting, optionalTiers, .. SharedOptions.Script(),
            SharedOptions.Out("Write bill.txt, bill.json and bill.csv here."),
            SharedOptions.Format(OutputFormat.Text, OutputFormat.Json, OutputFormat.Csv),
        ]);

    public override int Run(Invocation call)
    {
        Schedule fees = ScheduleFile.Load(call.Get(schedule)!);
        var biller = new Biller(
            fees,
            call.Get(market) is { } days ? Market.Read(days, call.Spelling) : Market.Unknown,
            call.Get(quoting) is { } figures ? Quoting.Read(figures, call.Spelling) : new(),
            call.Get(optionalTiers));
        string path = call.Get(activity);
        Bill bill = biller.Bill(Directory.Exists(path)
            ? new EventTrades(path, call.Rules.Date).In(StoredEvents.ToBill(path, call.Rules.Date))
            : Activity.Read(path, fees, call.ReadScriptOptions(), call.Warn));
        foreach (string note in bill.Notes)
            call.Warn(note);

        if (call.OutFolder is { } folder)
        {
            using var files = new OutputFiles(folder);
            foreach (OutputFormat format in new[] { OutputFormat.Text, OutputFormat.Json, OutputFormat.Csv })
                Write(files.Create(format.FileName("bill")), format, bill);
            files.Commit();
        }
        Write(call.Output, call.Format, bill);
        return ExitCode.Done;
    }

    private static void Write(Stream output, OutputFormat format, Bill bill)
    {
        using TextWriter text = Invocation.TextOn(output);
        if (format == OutputFormat.Json)
            Results.WriteJson(output, bill);
        else if (format == OutputFormat.Csv)
            BillReport.WriteCsv(output, bill);
        else
            BillReport.WriteText(text, bill);
    }
}
