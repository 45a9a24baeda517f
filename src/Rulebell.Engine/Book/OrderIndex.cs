using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Rulebell.Engine.Book;

/// <summary>
/// Finds a live order's node by its id. A bucket is one cache line: seven hashes, a count of the entries that overflowed
/// into later buckets, and seven nodes. One vector compare searches it, so a look-up seldom mispredicts a branch.
/// </summary>
internal sealed class OrderIndex
{
    private const int Width = 16;
    private const int Entries = 7;
    private const int NodeOffset = 8;
    private const uint EntryBits = (1 << Entries) - 1;

    private readonly Nodes nodes;
    private int[] cells = [];
    private int origin;
    private int buckets;
    private int room;

    public OrderIndex(Nodes nodes)
    {
        this.nodes = nodes;
        Resize(64);
    }

    /// <summary>The node of an order, or 0. <paramref name="cell"/> lets <see cref="Remove"/> skip a second search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong id, out int cell)
    {
        int[] table = cells;
        int hash = Hash(id);
        int bucket = Home(hash);
        for (int left = buckets; left > 0; left--)
        {
            for (uint matches = Matches(table.AsSpan(bucket, Width), hash); matches != 0; matches &= matches - 1)
            {
                cell = bucket + BitOperations.TrailingZeroCount(matches);
                int node = table[cell + NodeOffset];
                if (nodes[node].Id == id)
                    return node;
            }

            if (table[bucket + Entries] == 0)
                break;
            bucket = After(bucket);
        }

        return cell = 0;
    }

    public int Find(ulong id) => Find(id, out _);

    /// <summary>Adds an id, unless it is there already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(ulong id, int node)
    {
        int hash = Hash(id);
        Span<int> home = cells.AsSpan(Home(hash), Width);
        uint empty = Matches(home, 0);
        if ((Matches(home, hash) | (uint)home[Entries]) != 0 || empty == 0 || room == 0)
            return TryAddCrowded(id, node);
        Fill(home, empty, hash, node);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int cell)
    {
        int[] table = cells;
        for (int bucket = Home(table[cell]); (uint)(cell - bucket) >= Width; bucket = After(bucket))
            table[bucket + Entries]--;
        table[cell] = 0;
        room++;
    }

    /// <summary>Never 0, which marks an empty cell.</summary>
    private static int Hash(ulong id) => (int)(((id ^ (id >> 29)) * 0x9E3779B97F4A7C15) >> 32) | 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Matches(ReadOnlySpan<int> bucket, int hash) =>
        Vector256.Equals(Vector256.Create(bucket), Vector256.Create(hash)).ExtractMostSignificantBits() & EntryBits;

    private int Home(int hash) => origin + ((int)(((ulong)(uint)hash * (uint)buckets) >> 32) * Width);

    private int After(int bucket) => bucket + Width == origin + (buckets * Width) ? origin : bucket + Width;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryAddCrowded(ulong id, int node)
    {
        if (Find(id) != 0)
            return false;
        if (room == 0)
            Resize(buckets + (buckets / 2));
        Insert(Hash(id), node);
        return true;
    }

    private void Insert(int hash, int node)
    {
        int bucket = Home(hash);
        uint empty;
        for (; (empty = Matches(cells.AsSpan(bucket, Width), 0)) == 0; bucket = After(bucket))
            cells[bucket + Entries]++;
        Fill(cells.AsSpan(bucket, Width), empty, hash, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fill(Span<int> bucket, uint empty, int hash, int node)
    {
        int cell = BitOperations.TrailingZeroCount(empty) & Entries;
        bucket[cell] = hash;
        bucket[cell + NodeOffset] = node;
        room--;
    }

    private void Resize(int newBuckets)
    {
        (int[] old, int oldOrigin, int oldBuckets) = (cells, origin, buckets);

        // Pinned, so that buckets can start on cache lines and stay there.
        cells = GC.AllocateArray<int>(checked((newBuckets + 1) * Width), pinned: true);
        origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) & 63) / sizeof(int);
        buckets = newBuckets;
        room = newBuckets * Entries / 2;
        for (int bucket = oldOrigin; bucket < oldOrigin + (oldBuckets * Width); bucket += Width)
        {
            for (int cell = bucket; cell < bucket + Entries; cell++)
            {
                if (old[cell] != 0)
                    Insert(old[cell], old[cell + NodeOffset]);
            }
        }
    }
}
