namespace Rulebell.Engine.Book;

/// <summary>Walks the nodes of a ladder in priority order, for <c>foreach</c>, with no allocation.</summary>
internal struct NodeWalk(Ladders ladders, int best, long fromSigned)
{
    private int queue = best;

    public int Current { get; private set; }

    public readonly NodeWalk GetEnumerator() => this;

    public bool MoveNext()
    {
        for (; queue != 0 && QueueKey.SignedPrice(ladders.Queues[queue].Key) >= fromSigned; queue = ladders.After(queue))
        {
            Current = Current == 0 ? ladders.First(queue) : ladders.Behind(Current);
            if (Current != 0)
                return true;
        }

        return false;
    }
}
