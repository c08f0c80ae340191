using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>Drops the edges that some labelling has already joined. Those within the giant component are only glanced at.</summary>
internal static unsafe class LabelFilter<TId, TEdge>
    where TId : unmanaged, IBinaryInteger<TId>
    where TEdge : unmanaged, IEdge<TId>
{
    /// <summary>Collective. The edges whose ends have different labels, as edges between those labels.</summary>
    public static Buffer<TEdge> Between(DistributedArray<TId> labels, Slice<TEdge> edges)
    {
        using var step = labels.Cluster.Step("filter");
        using var ends = EdgeLists<TId, TEdge>.Ends(edges);
        using var names = labels.Fetch(ends);
        using var giant = CommonestLabel(names);
        using var outside = Buffer<TEdge>.Uninitialized(Cache.Batch);
        var between = new Buffer<TEdge>();
        foreach (var batch in edges.Batches())
        {
            EdgeLists<TId, TEdge>.Relabel(CopyOutside(giant, batch, outside.Pointer), names, between);
        }

        return between;
    }

    /// <summary>The vertices that have the label which a sample finds most often. A bitmap of them fits the cache, where the labels do not.</summary>
    private static KeySet<TId> CommonestLabel(Mirror<TId, TId> labels)
    {
        var count = labels.Keys.Count;
        using var members = labels.Keys.Keys.Copy();
        var commonest = count == 0 ? default : Vote.Commonest(count, index => labels.Values[index]);
        for (long i = 0; i < count; i++)
        {
            members[i] |= Word.Of<TId>(-(labels.Values[i] != commonest ? 1 : 0));
        }

        return new(members);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Slice<TEdge> CopyOutside(KeySet<TId> vertices, Slice<TEdge> batch, TEdge* target)
    {
        var marks = stackalloc byte[Cache.Batch];
        var places = stackalloc int[Cache.Batch];
        var mark = marks;
        foreach (ref var edge in batch)
        {
            *mark++ = (byte)~(vertices.BitOf(edge.U) & vertices.BitOf(edge.V));
        }

        return Marks.Gather(batch, places, Marks.Places(marks, (int)batch.Count, places), target);
    }
}
