using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>Disjoint sets on one rank, by Rem's algorithm with splicing. A set's root is its smallest member.</summary>
internal sealed unsafe class UnionFind<TId> : IDisposable
    where TId : unmanaged, IBinaryInteger<TId>
{
    public UnionFind(long count)
    {
        Parents = Buffer<TId>.Uninitialized(count);
        var next = TId.Zero;
        foreach (ref var parent in Parents)
        {
            parent = next++;
        }
    }

    /// <summary>No member's parent is larger than itself.</summary>
    public Buffer<TId> Parents { get; }

    /// <summary>Returns whether the two were in different sets. Both must be below the count, which is not checked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Unite(TId a, TId b)
    {
        var parents = Parents.Pointer;
        ulong x = a.ToULong(), y = b.ToULong();
        ulong aboveX = parents[x].ToULong(), aboveY = parents[y].ToULong();
        while (aboveX != aboveY)
        {
            // The side with the larger parent climbs. A branch here would be mispredicted half the time.
            var swap = (ulong)((long)(aboveX - aboveY) >> 63);
            ulong members = (x ^ y) & swap, aboves = (aboveX ^ aboveY) & swap;
            x ^= members;
            y ^= members;
            aboveX ^= aboves;
            aboveY ^= aboves;
            parents[x] = Word.Of<TId>((long)aboveY);
            if (aboveX == x)
            {
                return true;
            }

            x = aboveX;
            aboveX = parents[x].ToULong();
        }

        return false;
    }

    /// <summary>Unites the members from <paramref name="first"/> on with their roots in other sets over the same members.</summary>
    public void UniteWith(long first, Slice<TId> roots)
    {
        var ours = Parents.Part(first, roots.Count).Pointer;
        var lanes = Vector128<TId>.Count;
        var members = Vector128.CreateSequence(Word.Of<TId>(first), TId.One);
        for (long start = 0; start < roots.Count; start += lanes, members += Vector128.Create(Word.Of<TId>(lanes)))
        {
            if (start + lanes <= roots.Count)
            {
                // Mostly one side has nothing to add, or both say the same; then the smaller pointer serves, with no climb.
                var (own, theirs) = (Vector128.Load(ours + start), Vector128.Load(roots.Pointer + start));
                if ((Vector128.Equals(Lanes.Max(own, theirs), members) | Vector128.Equals(own, theirs)) == Vector128<TId>.AllBitsSet)
                {
                    Lanes.Min(own, theirs).Store(ours + start);
                    continue;
                }
            }

            for (var i = start; i < Math.Min(start + lanes, roots.Count); i++)
            {
                Unite(Word.Of<TId>(first + i), roots.Pointer[i]);
            }
        }
    }

    /// <summary>Unites the ends of each edge in turn, and appends those that joined two sets to <paramref name="forest"/>.</summary>
    /// <param name="scattered">The edges are in no order that keeps neighbours close, so climbs are long and miss the cache.</param>
    public void UniteAll<TEdge>(Slice<TEdge> edges, Buffer<TEdge>? forest, bool scattered)
        where TEdge : unmanaged, IEdge<TId>
    {
        const int Stage = Cache.Lookahead / 2;
        var parents = Parents.Pointer;
        var edge = edges.Pointer;
        var end = edge + edges.Count;
        var prefetchesUntil = Parents.Count * sizeof(TId) > Cache.Size ? end - (3 * Stage) : edge;
        for (; edge < end; edge++)
        {
            if (edge < prefetchesUntil)
            {
                Cache.Prefetch(parents + edge[3 * Stage].U.ToLong());
                Cache.Prefetch(parents + edge[3 * Stage].V.ToLong());
                if (scattered)
                {
                    // The next two steps of each climb follow, a stage apart.
                    Cache.Prefetch(parents + parents[edge[2 * Stage].U.ToLong()].ToLong());
                    Cache.Prefetch(parents + parents[edge[2 * Stage].V.ToLong()].ToLong());
                    Cache.Prefetch(parents + parents[parents[edge[Stage].U.ToLong()].ToLong()].ToLong());
                    Cache.Prefetch(parents + parents[parents[edge[Stage].V.ToLong()].ToLong()].ToLong());
                }
            }

            if (Unite(edge->U, edge->V))
            {
                forest?.Add(*edge);
            }
        }
    }

    /// <summary>Points every member at its root, and returns the roots.</summary>
    public Slice<TId> Flatten() => Flatten(0, Parents.Count);

    /// <summary>The same for some members. All before them must point at their roots.</summary>
    public Slice<TId> Flatten(long first, long count)
    {
        var parents = Parents.Pointer;
        var part = Parents.Part(first, count);
        foreach (ref var parent in part)
        {
            parent = parents[parent.ToLong()];
        }

        return part;
    }

    public void Dispose() => Parents.Dispose();
}
