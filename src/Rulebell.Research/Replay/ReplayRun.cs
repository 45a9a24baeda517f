using Rulebell.Formats.Itch;
using Rulebell.Formats.Tapes;

namespace Rulebell.Research.Replay;

/// <summary>One pass over a tape.</summary>
internal static class ReplayRun
{
    /// <summary>Replays all of a flow. <paramref name="progress"/> is told the share of the file that has been read.</summary>
    public static ReplaySummary Play(RecordedFlow flow, RecordedBook? book, ReplayFiles? files, Stream? itch, Action<double>? progress)
    {
        var replayer = new Replayer(flow.Tape);
        replayer.Itch = itch is null ? null : new ItchRecording(replayer.Exchange, itch);
        BookCheck? check = book is null ? null : new BookCheck(book, flow, replayer);
        using var ahead = new ReadAhead(flow, anyOrder: book is null && files is null);
        while (ahead.Next() is { IsEmpty: false } batch)
        {
            foreach (ref readonly TapeMessage message in batch)
            {
                check?.Before(message);
                Miss? miss = replayer.Apply(message);
                check?.After(message);
                files?.Write(message, miss, replayer);
                replayer.Itch?.Complete(message, miss, replayer);
            }
            progress?.Invoke(flow.Tape.Progress ?? 0);
        }
        check?.Finish();
        files?.Finish();
        replayer.Itch?.Finish();
        return new ReplaySummary(flow, replayer.Counts, replayer.Exchange.SymbolCount, check);
    }
}
