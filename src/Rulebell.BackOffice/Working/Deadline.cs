using Rulebell.Formats.Output;

namespace Rulebell.BackOffice.Working;

/// <summary>A due date, with how it was counted. There is no date when the day that it counts from is unknown.</summary>
internal sealed record Deadline(string Step, DateOnly? Date, string Working, string Cite)
{
    /// <summary>Counts calendar days from the day after <paramref name="start"/>; a weekend or holiday moves the end forward.</summary>
    public static Deadline After(string step, DateOnly? start, string occasion, int days, Basis basis)
    {
        if (start?.AddDays(days) is not { } counted)
            return new(step, null, $"{days} days from {occasion}, whose date was not given", basis.ToString());
        DateOnly due = BusinessDays.OnOrAfter(counted);
        string moved = due == counted ? "" : $" is {counted.DayOfWeek} {counted:O}, so the next business day [unconfirmed]";
        return new(step, due, $"{days} days from {occasion} on {start:O}{moved}", basis.ToString());
    }

    public static void WriteTable(TextWriter output, IEnumerable<Deadline> deadlines) => deadlines
        .Aggregate(new TextTable("Step", "Due", "Working", "Source"), (table, each) =>
            table.Add(each.Step, each.Date is { } date ? $"{date:O}" : Results.NoData, each.Working, each.Cite))
        .WriteTo(output);
}
