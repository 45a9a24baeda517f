using Rulebell.Engine.Values;

namespace Rulebell.BackOffice.Audit.Markets;

/// <summary>One venue's protected bid, or its protected offer, with as much of its past as the exceptions ask about.</summary>
internal sealed class VenueQuote(string venue, Side side)
{
    // Earlier prices, oldest first. One that a later price is as bad as can never be the worst of a second, so it is not kept.
    private readonly List<(Price Price, Timestamp Until)> earlier = [];

    public string Venue => venue;

    /// <summary><see cref="Side.Buy"/> for the bid.</summary>
    public Side Side => side;

    public Price Price { get; private set; }

    public Party Party { get; private set; } = Party.Unknown;

    public bool SelfHelp { get; private set; }

    /// <summary>Since when this party has shown this price without a break.</summary>
    public Timestamp Since { get; private set; }

    public long Size { get; private set; }

    /// <summary>The shares traded under the display exception since the quote was last renewed.</summary>
    public decimal Used { get; set; }

    public decimal Left => Size - Used;

    public void Replace(Timestamp time, Price price, long size, Party party, bool selfHelp)
    {
        if (price != Price && Price.IsSet)
            Remember(time);
        if (price != Price || party != Party)
            Since = time;
        (Price, Size, Used, Party, SelfHelp) = (price, size, 0, party, selfHelp);
    }

    /// <summary>The worst price that gave way less than a second before <paramref name="now"/>, or none.</summary>
    public Price WorstOfLastSecond(Timestamp now) => earlier.Find(shown => shown.Until.PlusSeconds(1) > now).Price;

    /// <summary>Whether this is the quote of <paramref name="center"/>'s own order book, which its trades take out as they go.</summary>
    public bool IsBookOf(string center) => Party.Center.Length == 0 && venue == center;

    public override string ToString() => $"{venue}'s {(side.IsBuy() ? "bid" : "offer")} of {Price}";

    private void Remember(Timestamp now)
    {
        while (earlier.Count > 0 && side.Reaches(earlier[^1].Price, Price))
            earlier.RemoveAt(earlier.Count - 1);
        while (earlier.Count > 0 && earlier[0].Until.PlusSeconds(1) <= now)
            earlier.RemoveAt(0);
        earlier.Add((Price, now));
    }
}
