using Rulebell.Engine.Values;

namespace Rulebell.Formats.Securities;

/// <summary>A security's time in one group of the Tick Size Pilot.</summary>
/// <param name="Group">The group.</param>
/// <param name="From">Its first day there, or null where the file has no dates.</param>
/// <param name="Deleted">Its first day off the list.</param>
internal sealed record PilotSpell(PilotGroup Group, DateOnly? From, DateOnly? Deleted = null)
{
    /// <summary>Of the spells that have begun, the latest counts; where dates do not say which that is, the last one read.</summary>
    public static PilotGroup GroupOn(DateOnly date, IEnumerable<PilotSpell> spells)
    {
        var latest = new PilotSpell(PilotGroup.None, null);
        foreach (PilotSpell spell in spells.Where(spell => !(spell.From > date)))
        {
            // The changes file repeats a row of the list to give the date of its deletion, and the two may be read in either order.
            if (spell.From == latest.From && spell.Group == latest.Group)
                latest = spell with { Deleted = spell.Deleted ?? latest.Deleted };
            else if (!(spell.From < latest.From))
                latest = spell;
        }

        return latest.Deleted <= date ? PilotGroup.None : latest.Group;
    }
}
