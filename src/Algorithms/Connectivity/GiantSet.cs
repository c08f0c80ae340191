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

    /// <summary>1 if both ends are members, else 0: a number, so that callers need no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Holds(Edge<TId> edge) => (long)(Bit(members.Pointer, edge.U) & Bit(members.Pointer, edge.V) & 1);

    /// <summary>Returns how many it copied.</summary>
    public long CopyEdgesOutside(Slice<Edge<TId>> edges, Edge<TId>* target)
    {
        var bits = members.Pointer;
        long count = 0;
        for (Edge<TId>* edge = edges.Pointer, end = edge + edges.Count; edge < end; edge++)
        {
            Cache.Prefetch(edge + Cache.Batch);
            target[count] = *edge;
            count += (long)(~(Bit(bits, edge->U) & Bit(bits, edge->V)) & 1);
        }

        return count;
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
