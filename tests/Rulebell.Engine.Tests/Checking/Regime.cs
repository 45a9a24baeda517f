namespace Rulebell.Engine.Tests.Checking;

/// <summary>The checker's own statement of the rules in force on a day. It does not read the shipped rulebooks.</summary>
internal sealed class Regime(string book, DateOnly date, IReadOnlyList<(string Key, string Value)> settings)
{
    public static readonly TimeSpan Open = new(9, 30, 0);

    public bool IsPlain => book == "plain";

    public bool IsNasdaq => book == "nasdaq";

    public TimeSpan Now { get; set; }

    public TimeSpan Start => TimeSpan.FromHours(IsNasdaq || From(2025, 5, 1) ? 4 : From(2016, 5, 23) ? 7 : 8);

    public TimeSpan Close => TimeSpan.FromHours(ClosesEarly ? 13 : 16);

    public TimeSpan End => TimeSpan.FromHours(!ClosesEarly && (IsNasdaq || From(2019, 1, 1)) ? 20 : 17);

    public bool InSession => IsPlain || Now >= Start && Now < End;

    public bool InRegularHours => Now >= Open && Now < Close;

    public bool BarsTradeThroughs => IsOn("trade-through") && (!IsNasdaq || InRegularHours);

    public bool BarsLocks => IsOn("locked-markets") && (!IsNasdaq || InRegularHours);

    public bool HasPilot => Setting("tick-pilot") is { } set ? set == "on" : !IsPlain && From(2016, 10, 3) && !From(2018, 9, 29);

    public bool RestrictsIpoOrders => From(2016, 2, 10);

    public decimal Tick { get; } = settings.LastOrDefault(setting => setting.Key == "tick").Value is { } tick
        ? decimal.Parse(tick, System.Globalization.CultureInfo.InvariantCulture)
        : book == "plain" ? 0.0001m : 0.01m;

    /// <summary>The early closes among the days that are simulated.</summary>
    private bool ClosesEarly => date is { Year: 2017, Month: 7, Day: 3 } or { Year: 2017, Month: 11, Day: 24 };

    public Regime On(DateOnly next) => new(book, next, settings);

    /// <summary>For the national rules that hold unless they are switched off.</summary>
    public bool IsOn(string key) => !IsPlain && Setting(key) != "off";

    private string Setting(string key) => settings.LastOrDefault(setting => setting.Key == key).Value;

    private bool From(int year, int month, int day) => date >= new DateOnly(year, month, day);
}
