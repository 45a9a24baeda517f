using Rulebell.BackOffice.Working;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;
using static Rulebell.BackOffice.Working.Results;

namespace Rulebell.BackOffice.Fees;

/// <summary>A bill for people to read, and as the rows of one spreadsheet.</summary>
internal static class BillReport
{
    private const string Money = "#,0.00";
    private const string Rate = "0.00####";

    public static void WriteText(TextWriter output, Bill bill)
    {
        foreach (Invoice invoice in bill.Members)
        {
            output.WriteLine(Wording.Printable($"{invoice.Member}, {invoice.Month}, schedule {bill.Schedule}"));
            output.WriteLine($"  {Averages(invoice)}\n");
            var lines = new TextTable("Code", "For", ">Qty", ">Rate", ">Amount", "Source");
            foreach (InvoiceLine line in invoice.Lines)
            {
                string rate = line.Value is null ? Show(line.Rate, Rate) : $"{Show(line.Rate, Rate)} of ${Show(line.Value, Money)}";
                lines.Add(line.Code, line.Tier ?? line.Description, Show(line.Qty), rate, Show(line.Amount, Money), line.Cite);
            }
            foreach (UnpricedVolume volume in invoice.Unpriced)
                lines.Add(volume.Code, volume.Why, Show(volume.Qty), NoData, NoData);
            lines.Add("Total", null, null, null, Show(invoice.Total, Money), Caveat(invoice)).WriteTo(output, "  ");

            foreach (Standing tier in invoice.Tiers.Where(tier => tier.Status != TierStatus.Missed).DistinctBy(OneOfAKind))
                WriteTier(output, tier);
            if (invoice.Days.Count > 0)
                output.WriteLine();
            invoice.Days
                .Aggregate(new TextTable("", "", "", ""), (table, day) => table.Add($"{day.Date:O}", Verdict(day), day.Reason, day.Cite))
                .WriteTo(output, "  ");
            output.WriteLine();
        }
        output.WriteLine(bill.Members.Count == 0 ? "There are no executions to bill." : $"A rebate is negative. {bill.Rounding}");
    }

    /// <summary>Only rows of the kind <c>line</c> have an amount, so the column adds up to the totals.</summary>
    public static void WriteCsv(Stream output, Bill bill) => Results.WriteCsv(output, bill.Members.SelectMany(RowsOf));

    private static IEnumerable<Row> RowsOf(Invoice invoice)
    {
        Row Of(string kind, string? note) => new(invoice.Member, invoice.Month, kind) { Note = note };
        return
        [
            .. invoice.Lines.Select(line => Of("line", line.Description) with
            {
                Code = line.Code, Tier = line.Tier, Qty = line.Qty, Value = line.Value, Rate = line.Rate, Amount = line.Amount,
                Cite = line.Cite,
            }),
            .. invoice.Unpriced.Select(volume => Of("unpriced", volume.Why) with { Code = volume.Code, Qty = volume.Qty }),
            Of("total", $"{Averages(invoice)} {Caveat(invoice)}".TrimEnd()) with { Value = invoice.Total },
            .. invoice.Tiers.SelectMany(tier => tier.Conditions, (tier, need) => Of(tier.Status.Word(), $"{need.Name}: {need.Working}") with
            {
                Code = tier.Code, Tier = Title(tier), Rate = tier.Rate, Value = tier.Worth, Actual = need.Actual, Required = need.Required,
                Cite = tier.Cite,
            }),
            .. invoice.Days.Select(day => Of("day", $"{day.Date:O} {Verdict(day)}: {day.Reason}") with { Cite = day.Cite }),
        ];
    }

    // The tiers of one ladder lack data for one reason, so the lowest speaks for all.
    private static object OneOfAKind(Standing tier) => tier.Status == TierStatus.NoData ? (tier.Code, tier.Symbol) : tier;

    private static void WriteTier(TextWriter output, Standing tier)
    {
        string status = tier.Status switch
        {
            TierStatus.Reached => "Reached",
            TierStatus.Next => "Next",
            TierStatus.NotApplied => "Met, but applied only with --optional-tiers",
            _ => "No data",
        };
        string worth = $"worth {Show(tier.Worth, Money)}{(tier.Status == TierStatus.Reached ? "" : " more")}";
        output.WriteLine();
        output.WriteLine(Wording.Printable($"  {status}: {Title(tier)} on {tier.Code} at {Show(tier.Rate, Rate)}, {worth}. {tier.Cite}"));
        var table = new TextTable("Condition", ">Actual", ">Required", ">Short by", "Working");
        foreach (Condition need in tier.Conditions)
            table.Add(need.Name, Show(need.Actual), Show(need.Required), need.Met == true ? "met" : Show(need.ShortBy), need.Working);
        table.WriteTo(output, "    ");
    }

    private static string Title(Standing tier) => tier.Symbol is null ? tier.Tier : $"{tier.Tier} in {tier.Symbol}";

    private static string Verdict(DayDecision day) => $"{(day.Excluded ? "left out of" : "kept in")} {day.Measure}";

    private static string Averages(Invoice invoice) =>
        $"ADV {Show(invoice.Adv)}, ADAV {Show(invoice.Adav)}, market average {Show(invoice.MarketAverage)}, "
        + $"over {Wording.Count(invoice.DaysCounted, "day")}.";

    private static string Caveat(Invoice invoice) => invoice.Complete ? "" : "Incomplete: missing data could change it.";

    private sealed record Row(
        string Member, string Month, string Kind, string? Code = null, string? Tier = null, long? Qty = null, decimal? Rate = null,
        decimal? Amount = null, decimal? Value = null, decimal? Actual = null, decimal? Required = null, string? Note = null,
        string? Cite = null);
}
