namespace Rulebell.Engine.Book;

/// <summary>The orders of one tier at one price, first come first served.</summary>
internal struct PriceQueue
{
    public long Key;

    /// <summary>In the displayed tier: all shares shown at this price, wherever their orders are ranked.</summary>
    public long Shown;

    /// <summary>The part of <see cref="Shown"/> that belongs to pegs.</summary>
    public long Pegged;

    /// <summary>A node that is no order and closes the ring, so that linking needs no branch.</summary>
    public int Anchor;

    /// <summary>The ladder that it belongs to, or 0 while it is in the pool.</summary>
    public int Ladder;
    public int Better;
    public int Worse;
    public int Left;
    public int Right;
}

/// <summary>The pool of queues, and for each ladder a search tree over them (a treap), to find where a new price belongs.</summary>
internal sealed class PriceQueues(Nodes nodes)
{
    private PriceQueue[] queues = new PriceQueue[64];
    private int used = 1;
    private int free;

    public int Capacity => queues.Length;

    public ref PriceQueue this[int index] => ref queues[index];

    /// <summary>The queue with this key, or 0 and the neighbours that it would have.</summary>
    public int Search(int root, long key, out int better, out int worse)
    {
        better = worse = 0;
        int queue = root;
        while (queue != 0 && queues[queue].Key != key)
            queue = key < queues[queue].Key ? queues[better = queue].Left : queues[worse = queue].Right;
        return queue;
    }

    public int Create(ref int root, int ladder, long key, int better, int worse)
    {
        int queue = free;
        if (queue != 0)
            free = queues[queue].Worse;
        else if ((queue = used++) == queues.Length)
            Array.Resize(ref queues, queue * 2);

        int anchor = nodes.Take();
        nodes[anchor] = new Node { Next = anchor, Previous = anchor };
        queues[queue] = new PriceQueue { Key = key, Anchor = anchor, Ladder = ladder, Better = better, Worse = worse };

        // Queue 0 soaks up the links of a missing neighbour.
        queues[better].Worse = queue;
        queues[worse].Better = queue;

        ref int link = ref root;
        while (link != 0 && Weight(link) > Weight(queue))
            link = ref Child(link, key);
        Split(link, key, ref queues[queue].Left, ref queues[queue].Right);
        link = queue;
        return queue;
    }

    public void Drop(ref int root, int queue)
    {
        ref PriceQueue dropped = ref queues[queue];
        queues[dropped.Better].Worse = dropped.Worse;
        queues[dropped.Worse].Better = dropped.Better;

        ref int link = ref root;
        while (link != queue)
            link = ref Child(link, dropped.Key);
        Join(ref link, dropped.Left, dropped.Right);

        nodes.Return(dropped.Anchor);
        dropped = new PriceQueue { Worse = free };
        free = queue;
    }

    private static ulong Weight(int queue)
    {
        ulong mixed = (ulong)queue * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 29)) * 0xBF58476D1CE4E5B9;
    }

    private ref int Child(int queue, long key) => ref key < queues[queue].Key ? ref queues[queue].Left : ref queues[queue].Right;

    private void Split(int tree, long key, ref int lower, ref int higher)
    {
        while (tree != 0)
        {
            if (queues[tree].Key < key)
            {
                lower = tree;
                lower = ref queues[tree].Right;
                tree = lower;
            }
            else
            {
                higher = tree;
                higher = ref queues[tree].Left;
                tree = higher;
            }
        }

        lower = higher = 0;
    }

    private void Join(ref int link, int lower, int higher)
    {
        while (lower != 0 && higher != 0)
        {
            if (Weight(lower) > Weight(higher))
            {
                link = lower;
                link = ref queues[lower].Right;
                lower = link;
            }
            else
            {
                link = higher;
                link = ref queues[higher].Left;
                higher = link;
            }
        }

        link = lower | higher;
    }
}
