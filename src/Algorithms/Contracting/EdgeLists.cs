using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>The edge side of a contraction: finding their ends, relabelling them, and dropping loops.</summary>
internal static unsafe class EdgeLists<TId, TEdge>
    where TId : unmanaged, IBinaryInteger<TId>
    where TEdge : unmanaged, IEdge<TId>
{
    /// <summary>The vertices that the edges touch.</summary>
    public static KeySet<TId> Ends(Slice<TEdge> edges)
    {
        if (sizeof(TEdge) == 2 * sizeof(TId))
        {
            return new(edges.As<TId>());
        }

        using var ends = Buffer<TId>.Uninitialized(2 * edges.Count);
        return new(EndsOf(edges, ends));
    }

    /// <summary>Each edge's U and V in turn: the edges themselves if they are nothing more, else a copy in <paramref name="spare"/>.</summary>
    public static Slice<TId> EndsOf(Slice<TEdge> edges, Slice<TId> spare)
    {
        if (sizeof(TEdge) == 2 * sizeof(TId))
        {
            return edges.As<TId>();
        }

        var ends = spare.Part(0, 2 * edges.Count);
        var next = ends.Pointer;
        foreach (ref var edge in edges)
        {
            *next++ = edge.U;
            *next++ = edge.V;
        }

        return ends;
    }

    /// <summary>Combines into each end's value what its edge offers it.</summary>
    public static void OfferToEnds<T, TOffer>(Slice<TEdge> edges, Mirror<TId, T> mirror)
        where T : unmanaged
        where TOffer : struct, IOffer<TId, TEdge, T>
    {
        // Finding a batch's places first lets their cache misses overlap.
        var places = stackalloc long[2 * Cache.Batch];
        var (keys, values) = (mirror.Keys, mirror.Values.All);
        foreach (var batch in edges.Batches())
        {
            var place = places;
            foreach (ref var edge in batch)
            {
                Cache.Prefetch(values.Pointer + (*place++ = keys.IndexOf(edge.U)));
                Cache.Prefetch(values.Pointer + (*place++ = keys.IndexOf(edge.V)));
            }

            place = places;
            foreach (ref var edge in batch)
            {
                default(TOffer).Offer(ref values[*place++], edge, edge.V);
                default(TOffer).Offer(ref values[*place++], edge, edge.U);
            }
        }
    }

    public static Buffer<TEdge> EveryNth(Slice<TEdge> edges, long stride)
    {
        var sample = new Buffer<TEdge>(Word.DivideUp(edges.Count, stride));
        for (long i = 0; i < edges.Count; i += stride)
        {
            sample.Add(edges[i]);
        }

        return sample;
    }

    /// <summary>A copy of the edges, each with its smaller end first, and no loops.</summary>
    public static Buffer<TEdge> WithoutLoops(Slice<TEdge> edges)
    {
        var copy = new Buffer<TEdge>();
        AppendWithoutLoops(edges, copy);
        return copy;
    }

    /// <summary>The edges may be the target's own, once it has been cleared.</summary>
    public static void AppendWithoutLoops(Slice<TEdge> edges, Buffer<TEdge> target)
    {
        var next = target.Extend(edges.Count).Pointer;
        foreach (var edge in edges)
        {
            *next = edge with { U = Word.Min(edge.U, edge.V), V = Word.Max(edge.U, edge.V) };
            next += edge.U != edge.V ? 1 : 0;
        }

        target.Resize(next - target.Pointer);
    }

    /// <summary>
    /// Appends the edges to <paramref name="target"/> under new names, the smaller end first. Loops go, and so do
    /// edges with an end named <see cref="Word.None"/>. The edges may be the target's own, once it has been cleared.
    /// </summary>
    public static void Relabel(Slice<TEdge> edges, Mirror<TId, TId> names, Buffer<TEdge> target)
    {
        var spare = stackalloc TId[2 * Cache.Batch];
        var kept = stackalloc TEdge[Cache.Batch];
        foreach (var batch in edges.Batches())
        {
            var renamed = new Slice<TId>(spare, 2 * batch.Count);
            names.Read(EndsOf(batch, renamed), renamed);
            target.AddRange(new Slice<TEdge>(kept, Rename(batch, spare, kept)));
        }
    }

    /// <summary>Copies the edges that survive their new ends, and returns how many.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Rename(Slice<TEdge> edges, TId* ends, TEdge* kept)
    {
        var next = kept;
        foreach (ref var edge in edges)
        {
            var (low, high) = (Word.Min(ends[0], ends[1]), Word.Max(ends[0], ends[1]));
            *next = edge;
            (next->U, next->V) = (low, high);
            next += (low != high) & (high != Word.None<TId>()) ? 1 : 0;
            ends += 2;
        }

        return next - kept;
    }
}
