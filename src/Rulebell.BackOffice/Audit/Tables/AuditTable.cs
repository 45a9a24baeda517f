using Rulebell.BackOffice.Audit.Markets;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Formats.Securities;

namespace Rulebell.BackOffice.Audit.Tables;

/// <summary>The columns that the tables of trades, quotes and bands have in common: when, in what, and by whom.</summary>
/// <param name="day">The date of rows that have none.</param>
internal abstract class AuditTable(DateOnly? day)
{
    private readonly Column date = Optional("date", "trade date"), time = new("time", "timestamp", "datetime");
    private readonly Column symbol = new("symbol", "ticker");
    private readonly Column center = Optional("center", "trading center"), unit = Optional("unit"), capacity = Optional("capacity");
    private readonly Dictionary<(string, string, Capacity?), Party> parties = [];

    /// <summary>The symbol, spelled as the list of securities looks it up.</summary>
    protected string Symbol => SecurityList.Key(symbol.Pooled());

    protected Party Party
    {
        get
        {
            if (center.IsBlank && unit.IsBlank && capacity.IsBlank)
                return Party.Unknown;
            var key = (Center: NameIn(center), Unit: NameIn(unit), Capacity: CapacityIn(capacity));
            return parties.TryGetValue(key, out Party? known) ? known : parties[key] = new Party(key.Center, key.Unit, key.Capacity);
        }
    }

    protected (DateOnly? Date, Timestamp Time) Moment
    {
        get
        {
            var (stamped, clock) = time.Moment();
            return (stamped ?? (date.IsPresent ? date.Date() : day), clock);
        }
    }

    protected static Column Optional(params string[] names) => new(names) { Optional = true };

    /// <summary>A name in which letter case does not count.</summary>
    protected static string NameIn(Column column) => column.IsBlank ? "" : column.Pooled().ToUpperInvariant();

    /// <summary>A price, or none where the cell is empty or nought, as feeds write a missing side.</summary>
    protected static Price PriceIn(Column column)
    {
        Price price = column.HasNoValue ? Price.None : column.Price();
        return price.IsNone || price.IsInRange ? price : throw column.Error($"is not from {Price.Min} to {Price.Max}");
    }

    protected Table Open(InputFile file, Spelling spelling, params Column[] own) =>
        Table.Open(file, spelling, [date, time, symbol, .. own, center, unit, capacity]);

    private static Capacity? CapacityIn(Column column) => column.Span switch
    {
        _ when column.HasNoValue => null,
        "A" => Capacity.Agency,
        "P" => Capacity.Principal,
        _ when Keywords.IndexOf(column.Span, ["r", "riskless-principal"]) >= 0 => Capacity.Riskless,
        _ => column.Choice<Capacity>(),
    };
}
