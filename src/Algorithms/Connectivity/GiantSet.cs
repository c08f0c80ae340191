using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>A bitmap of vertices known to lie in one set: the set that most ends of some edges fall in.</summary>
internal sealed unsafe class GiantSet<TId> : IDisposable
    where TId : unmanaged, IBinaryInteger<TId>
{
    private readonly Buffer<ulong> members;

    /// <summary>Flattens the sets. There must be an edge.</summary>
    public GiantSet(UnionFind<TId> sets, long edgeCount, Func<long, TId> endOfEdge)
    {
        var roots = sets.Flatten();
        var giant = Vote.Commonest(edgeCount, edge => roots[endOfEdge(edge).ToLong()]);
        members = Buffer<ulong>.Uninitialized(Word.DivideUp(roots.Count, 64));
        for (long word = 0; word < members.Count; word++)
        {
            ulong bits = 0;
            for (var vertex = Math.Min(roots.Count, 64 * (word + 1)) - 1; vertex >= 64 * word; vertex--)
            {
                bits = (bits << 1) | (roots.Pointer[vertex] == giant ? 1u : 0u);
            }

            members[word] = bits;
        }
    }

    /// <summary>Lists the places, in a batch of a few thousand at most, of the edges that have an end outside the set. Returns how many there are.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int FindOutside<TEdge>(Slice<TEdge> batch, int* places)
        where TEdge : unmanaged, IEdge<TId>
    {
        var bits = members.Pointer;
        var marks = stackalloc byte[(int)batch.Count];
        var mark = marks;
        for (TEdge* edge = batch.Pointer, end = edge + batch.Count; edge < end; edge++)
        {
            Cache.Prefetch(edge + Cache.Batch);
            *mark++ = (byte)~(Bit(bits, edge->U) & Bit(bits, edge->V));
        }

        return Marks.Places(marks, (int)batch.Count, places);
    }

    /// <summary>Takes in the other end of each edge that has one end here. The edges must have been united.</summary>
    public void Absorb(Slice<Edge<TId>> edges)
    {
        var bits = members.Pointer;
        foreach (var (u, v) in edges)
        {
            var either = (Bit(bits, u) | Bit(bits, v)) & 1;
            bits[u.ToULong() >> 6] |= either << (int)u.ToLong();
            bits[v.ToULong() >> 6] |= either << (int)v.ToLong();
        }
    }

    public void Dispose() => members.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Bit(ulong* bits, TId vertex) => bits[vertex.ToULong() >> 6] >> (int)vertex.ToLong();
}
