using Rulebell.Engine.Values;
using Rulebell.Formats.Input;

namespace Rulebell.Formats.Tapes;

/// <summary>A LOBSTER order book file: after each message, the ask price, ask size, bid price and bid size of each level.</summary>
internal sealed class LobsterBook : RecordedBook
{
    private const int FieldsPerLevel = 4;

    private readonly LobsterRows rows;
    private readonly int first;

    public LobsterBook(InputFile file)
    {
        rows = new LobsterRows(file);
        // A data frame saves its row numbers first, under no name.
        first = rows.Header is ["", ..] ? 1 : 0;
        Levels = (rows.Width - first) / FieldsPerLevel;
        bool startsWithBid = rows.Header?[first].Contains("bid", StringComparison.OrdinalIgnoreCase) ?? false;
        if (Levels > 0 && (rows.Width - first) % FieldsPerLevel == 0 && !startsWithBid)
            return;
        rows.Dispose();
        throw InputException.AtLine(file.Name, rows.Line + 1, "a LOBSTER book has ask price, ask size, bid price and bid size a level");
    }

    public override bool Read()
    {
        if (!rows.Read())
            return false;
        Event = new EventKey(Event.Instant + 1);
        ReadSide(Side.Sell, first);
        ReadSide(Side.Buy, first + 2);
        return true;
    }

    public override void CheckLength(long messages)
    {
        while (Read())
            continue;
        string length = Wording.Count(Event.Instant, "row");
        if (Event.Instant != messages)
            throw rows.Error($"the book has {length} for {Wording.Count(messages, "message")}, and needs one for each");
    }

    public override void Dispose() => rows.Dispose();

    private void ReadSide(Side side, int column)
    {
        LevelsOf(side).Clear();
        for (; column < rows.Width; column += FieldsPerLevel)
        {
            var level = new RecordedLevel(rows.Price(column), rows.Whole(column + 1, "size"));
            if (level.Shares != 0)
                LevelsOf(side).Add(level);
        }
    }
}
