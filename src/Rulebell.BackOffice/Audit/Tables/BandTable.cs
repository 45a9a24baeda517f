using Rulebell.Engine.Values;
using Rulebell.Formats.Input;

namespace Rulebell.BackOffice.Audit.Tables;

/// <summary>Price bands. Each row holds until the security's next row of that day; an empty cell is no band.</summary>
internal sealed class BandTable(DateOnly? day) : AuditTable(day)
{
    private readonly Column lower = new("lower", "lower band"), upper = new("upper", "upper band");

    public ILookup<string, BandRow> Read(string path, Spelling spelling)
    {
        using Table table = Open(InputFile.Open(path), spelling, lower, upper);
        var rows = new List<BandRow>();
        while (table.Read())
        {
            var row = new BandRow(Symbol, Moment, PriceIn(lower), PriceIn(upper));
            rows.Add(Side.Buy.IsBeyond(row.Lower, row.Upper) ? throw lower.Error("is above the upper band") : row);
        }

        return rows.OrderBy(row => row.When).ToLookup(row => row.Symbol);
    }
}

internal sealed record BandRow(string Symbol, (DateOnly? Date, Timestamp Time) When, Price Lower, Price Upper);
