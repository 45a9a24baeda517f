using Rulebell.BackOffice.Reading;
using Rulebell.Formats.Input;

namespace Rulebell.BackOffice.Arbitration;

/// <summary>Reads the parties' forms: one row for each party and name.</summary>
internal static class RankingTable
{
    private const int MostNames = 100;

    public static List<Choice> Read(string path, Spelling spelling)
    {
        Column party = new("party"), side = new("side"), list = new("list"), arbitrator = new("arbitrator", "name"), rank = new("rank");
        using Table table = Table.Open(path, spelling, party, side, list, arbitrator, rank);
        var choices = new List<Choice>();
        var sides = new Dictionary<string, PartySide>();
        var lists = new Dictionary<string, ArbitratorList>();

        // Each party types its own form, so a name keeps the letter case in which it was first seen.
        var names = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        string NameIn(Column column) => names.TryAdd(column.Text(), column.Text()) ? column.Text() : names[column.Text()];
        while (table.Read())
        {
            bool struck = Keywords.IndexOf(rank.Span, ["strike", "struck", "x"]) >= 0;
            int? place = struck ? null : (int?)NumberText.ToWhole(rank.Within(1, MostNames)) ?? throw rank.Error("is not a whole number");
            var choice = new Choice(NameIn(party), side.Choice<PartySide>(), list.Choice<ArbitratorList>(), NameIn(arbitrator), place);
            if (!sides.TryAdd(choice.Party, choice.Side) && sides[choice.Party] != choice.Side)
                throw party.Error("is on both sides");
            if (!lists.TryAdd(choice.Arbitrator, choice.List) && lists[choice.Arbitrator] != choice.List)
                throw arbitrator.Error("is on two lists");
            if (lists.Count > MostNames)
                throw table.Error($"more than the limit of {MostNames} arbitrators are named");
            choices.Add(choice);
        }
        return choices.Count > 0 ? choices : throw table.Error("there are no rankings");
    }
}
