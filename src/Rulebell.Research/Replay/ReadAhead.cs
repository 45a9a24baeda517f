using System.Collections.Concurrent;
using Rulebell.Formats.Tapes;

namespace Rulebell.Research.Replay;

/// <summary>Unpacks and parses a flow on a second thread, a bounded way ahead of the engine. Order and errors are kept.</summary>
internal sealed class ReadAhead : IDisposable
{
    private const int Batches = 4, BatchLength = 4096;

    private readonly BlockingCollection<TapeMessage[]> empty = [];
    private readonly BlockingCollection<ArraySegment<TapeMessage>> full = [];
    private readonly Task reading;
    private TapeMessage[]? lent;

    public ReadAhead(RecordedFlow flow)
    {
        for (int i = 0; i < Batches; i++)
            empty.Add(new TapeMessage[BatchLength]);
        reading = Task.Factory.StartNew(() => Fill(flow), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>The next messages, valid until the next call; empty at the end.</summary>
    public ReadOnlySpan<TapeMessage> Next()
    {
        if (lent is not null)
            empty.Add(lent);
        bool more = full.TryTake(out ArraySegment<TapeMessage> batch, Timeout.Infinite);
        lent = batch.Array;
        if (!more)
            reading.GetAwaiter().GetResult();
        return batch;
    }

    /// <summary>Stops the reader, so that the tape can be closed.</summary>
    public void Dispose()
    {
        empty.CompleteAdding();
        Task.WaitAny(reading);
        empty.Dispose();
        full.Dispose();
    }

    private void Fill(RecordedFlow flow)
    {
        try
        {
            foreach (TapeMessage[] batch in empty.GetConsumingEnumerable())
            {
                int count = 0;
                while (count < batch.Length && flow.Read(out batch[count]))
                    count++;
                if (count > 0)
                    full.Add(new(batch, 0, count));
                if (count < batch.Length)
                    return;
            }
        }
        finally
        {
            full.CompleteAdding();
        }
    }
}
