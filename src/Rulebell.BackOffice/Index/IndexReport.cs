using System.Text;
using Rulebell.Formats.Charts;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;
using static Rulebell.BackOffice.Working.Results;

namespace Rulebell.BackOffice.Index;

/// <summary>A run of the index for people to read, and as a folder of tables with a chart.</summary>
internal static class IndexReport
{
    public static void WriteText(TextWriter output, IndexHistory history)
    {
        history.Rebalances
            .Aggregate(new TextTable("Date", "Action", ">Value", "Working"), (table, step) =>
                table.Add($"{step.Date:O}", step.Action.Word(), $"{step.Value:N4}", step.Working))
            .WriteTo(output);
        output.WriteLine();
        foreach (var source in history.Rebalances.GroupBy(step => step.Cite, step => step.Action.Word()))
            output.WriteLine($"{string.Join(", ", source.Distinct())}: {source.Key}");
        foreach (string note in history.Notes)
            output.WriteLine(Wording.Printable(note));

        List<IndexLevel> priced = [.. history.Levels.Where(day => day.Level is not null)];
        output.WriteLine($"\nLevel {priced[0].Level:N4} on {priced[0].Date:O}, {priced[^1].Level:N4} on {priced[^1].Date:O}.");
        output.WriteLine(
            $"{Wording.Count(priced.Count, "close")}, of which {priced.Count(day => day.Carried > 0)} use an older price of some stock; "
            + $"{Wording.Count(history.Levels.Count - priced.Count, "trading day")} with no data.");
    }

    public static void WriteFolder(string folder, IndexHistory history)
    {
        using var files = new OutputFiles(folder);
        WriteCsv(files.Create("levels.csv"), history.Levels);
        WriteCsv(files.Create("holdings.csv"), history.Holdings);
        WriteCsv(files.Create("rebalances.csv"), history.Rebalances);
        var points = history.Levels.Where(day => day.Level is not null).Select(day => ((double)day.Date.DayNumber, (double)day.Level!));
        var chart = new LineChart("Hedged value index", ChartAxis.Day, "Level", [new("Index", points)]);
        files.Create("levels.svg").Write(Encoding.UTF8.GetBytes(chart.ToSvg()));
        files.Commit();
    }
}
