using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>
/// The minimum forest of one rank's edges, by Filter-Kruskal (Osipov, Sanders and Singler): only the lightest edges are
/// sorted, and a heavy edge whose ends they have joined is dropped unsorted.
/// </summary>
internal static unsafe class FilterKruskal<TId, TEdge>
    where TId : unmanaged, IBinaryInteger<TId>
    where TEdge : unmanaged, IEdge<TId>
{
    private const int BatchEdges = 4096;

    /// <summary>The forest, in order of key.</summary>
    public static Buffer<TEdge> Forest<TList>(long vertexCount, TList edges)
        where TList : struct, IEdgeList<TId, TEdge>
    {
        using var sets = new UnionFind<TId>(vertexCount);
        var forest = new Buffer<TEdge>(Math.Min(vertexCount, edges.Count));
        var wanted = vertexCount + (vertexCount / 4);
        using var heavy = TakeLightest(edges, wanted, sets, forest);
        while (heavy.Count > 0)
        {
            wanted *= 2;
            heavy.ReplaceWith(TakeLightest(new EdgesInBuffer<TId, TEdge>(heavy), wanted, sets, forest));
        }

        return forest;
    }

    /// <summary>The forest of the union of two forests. All three are in order of key.</summary>
    public static Buffer<TEdge> Merge(long vertexCount, Slice<TEdge> left, Slice<TEdge> right)
    {
        using var sets = new UnionFind<TId>(vertexCount);
        using var batch = new Buffer<TEdge>(BatchEdges);
        var forest = new Buffer<TEdge>(Math.Min(vertexCount, left.Count + right.Count));
        while (left.Count > 0 && right.Count > 0)
        {
            batch.Resize(Math.Min(BatchEdges, Math.Min(left.Count, right.Count)));
            long fromRight = 0;
            for (long i = 0; i < batch.Count; i++)
            {
                var (a, b) = ((nint)(left.Pointer + i - fromRight), (nint)(right.Pointer + fromRight));
                var takesRight = Keys.Less(*(TEdge*)b, *(TEdge*)a) ? 1 : 0;
                batch.Pointer[i] = *(TEdge*)(a + ((b - a) & -takesRight));
                fromRight += takesRight;
            }

            sets.UniteAll(batch.All, forest);
            (left, right) = (left.From(batch.Count - fromRight), right.From(fromRight));
        }

        sets.UniteAll(left.Count > 0 ? left : right, forest);
        return forest;
    }

    /// <summary>Runs Kruskal's algorithm on about the wanted number of lightest edges. Returns the edges that still join two sets.</summary>
    private static Buffer<TEdge> TakeLightest<TList>(TList edges, long wanted, UnionFind<TId> sets, Buffer<TEdge> forest)
        where TList : struct, IEdgeList<TId, TEdge>
    {
        var takesAll = edges.Count <= 2 * wanted;
        using var sample = LightEdges<TId, TEdge>.Sample(edges, takesAll ? 0 : LightEdges<TId, TEdge>.Samples);
        var pivot = takesAll ? default(LeastKey<TEdge>).Identity : LightEdges<TId, TEdge>.Pivot(sample, (double)wanted / edges.Count);
        using var light = LightEdges<TId, TEdge>.UpTo(edges, pivot, takesAll ? edges.Count : wanted);
        light.SortLocally();
        sets.UniteAll(light.All, forest);
        light.Dispose();
        return takesAll ? new() : Between(edges, sets);
    }

    private static Buffer<TEdge> Between<TList>(TList edges, UnionFind<TId> sets)
        where TList : struct, IEdgeList<TId, TEdge>
    {
        using var giant = new GiantSet<TId>(sets, edges.Count, index => edges.EndsOf(index).U);
        return Between(edges, giant, sets.Parents);
    }

    [SkipLocalsInit]
    private static Buffer<TEdge> Between<TList>(TList edges, GiantSet<TId> giant, Slice<TId> roots)
        where TList : struct, IEdgeList<TId, TEdge>
    {
        var between = new Buffer<TEdge>();
        var outside = stackalloc long[BatchEdges];
        for (long start = 0; start < edges.Count; start += BatchEdges)
        {
            long count = 0;
            for (long i = start, end = Math.Min(edges.Count, start + BatchEdges); i < end; i++)
            {
                outside[count] = i;
                count += 1 - giant.Holds(edges.EndsOf(i));
            }

            for (var i = 0; i < count; i++)
            {
                var edge = edges[outside[i]];
                if (roots[edge.U.ToLong()] != roots[edge.V.ToLong()])
                {
                    between.Add(edge);
                }
            }
        }

        return between;
    }
}
