using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>
/// Filter-Borůvka (Sanders and Schimek). Borůvka's phases, in which every vertex takes its lightest edge and the trees
/// contract, run on the lightest edges alone. Heavy edges inside the resulting components are dropped, and the rest go round again.
/// </summary>
internal static class FilterBoruvka<TId, TEdge>
    where TId : unmanaged, IBinaryInteger<TId>
    where TEdge : unmanaged, IEdge<TId>
{
    /// <summary>The edges of the forest that is least by key, on any ranks.</summary>
    public static Buffer<TEdge> Forest<TList>(Cluster cluster, long vertexCount, TList edges)
        where TList : struct, IEdgeList<TId, TEdge>
    {
        var forest = new Buffer<TEdge>();
        var wanted = vertexCount + (vertexCount / 4);
        using var heavy = TakeLightest(cluster, vertexCount, new Traced<TList>(edges), wanted, forest);
        while (cluster.Any(heavy.Count > 0))
        {
            wanted *= 2;
            heavy.ReplaceWith(TakeLightest(cluster, vertexCount, new EdgesInBuffer<TId, TracedEdge<TId, TEdge>>(heavy), wanted, forest));
        }

        return forest;
    }

    /// <summary>Adds the forest of about the wanted number of lightest edges. Returns the other edges between its trees.</summary>
    private static Buffer<TracedEdge<TId, TEdge>> TakeLightest<TList>(Cluster cluster, long vertexCount, TList edges, long wanted, Buffer<TEdge> forest)
        where TList : struct, IEdgeList<TId, TracedEdge<TId, TEdge>>
    {
        var total = cluster.Sum(edges.Count);
        var fraction = total <= 2 * wanted ? 1 : (double)wanted / total;
        var light = fraction < 1
            ? LightEdges<TId, TracedEdge<TId, TEdge>>.UpTo(edges, Pivot(cluster, edges, total, fraction), (long)(fraction * edges.Count))
            : LightEdges<TId, TracedEdge<TId, TEdge>>.All(edges);
        using var contraction = Contraction<TId, TracedEdge<TId, TEdge>>.Consuming(cluster, vertexCount, light);
        while (contraction.HasEdges())
        {
            cluster.Ledger.BeginPhase();
            MergeAlongLightestEdges(contraction, forest);
        }

        if (fraction == 1)
        {
            return new();
        }

        using var labels = contraction.Labels();
        return EdgesBetween(labels, edges);
    }

    private static void MergeAlongLightestEdges(Contraction<TId, TracedEdge<TId, TEdge>> contraction, Buffer<TEdge> forest)
    {
        using var lightest = contraction.LightestEdges();
        using var roots = contraction.ForEachVertex(Word.None<TId>());
        for (var vertex = roots.First; vertex < roots.End; vertex++)
        {
            var (u, v, _) = lightest[vertex];
            roots[vertex] = u == Word.None<TId>() ? u : u ^ v ^ Word.Of<TId>(vertex);
        }

        // A root shares its edge with the other vertex of its mutual pair.
        PointerDoubling.PointAtRoots(roots);
        forest.Reserve(forest.Count + roots.Local.Count);
        for (var vertex = roots.First; vertex < roots.End; vertex++)
        {
            if (roots[vertex] != Word.None<TId>() && roots[vertex].ToLong() != vertex)
            {
                forest.Add(lightest[vertex].Origin);
            }
        }

        lightest.Dispose();
        contraction.MergeInto(roots);
    }

    private static TracedEdge<TId, TEdge> Pivot<TList>(Cluster cluster, TList edges, long total, double fraction)
        where TList : struct, IEdgeList<TId, TracedEdge<TId, TEdge>>
    {
        using var step = cluster.Step("pivot");
        var room = LinearMemory.RoomOf(cluster) / Unsafe.SizeOf<TracedEdge<TId, TEdge>>();
        var samples = Math.Clamp(room, 1, LightEdges<TId, TEdge>.Samples);
        var before = cluster.PrefixSum(edges.Count).Before;
        using var own = LightEdges<TId, TracedEdge<TId, TEdge>>.Sample(edges, ((before + edges.Count) * samples / total) - (before * samples / total));
        using var all = cluster.Gather(own.All);
        return cluster.Broadcast(cluster.Rank == 0 ? LightEdges<TId, TracedEdge<TId, TEdge>>.Pivot(all, fraction) : default);
    }

    private static Buffer<TracedEdge<TId, TEdge>> EdgesBetween<TList>(DistributedArray<TId> labels, TList edges)
        where TList : struct, IEdgeList<TId, TracedEdge<TId, TEdge>>
    {
        using var step = labels.Cluster.Step("filter");
        using var ends = edges.AllEnds();
        using var label = labels.Fetch(ends);
        var between = new Buffer<TracedEdge<TId, TEdge>>();
        for (long i = 0; i < edges.Count; i++)
        {
            var (u, v) = edges.EndsOf(i);
            (u, v) = (label[u], label[v]);
            if (u != v)
            {
                between.Add(new(Word.Min(u, v), Word.Max(u, v), edges[i].Origin));
            }
        }

        return between;
    }

    /// <summary>Input edges, each standing for itself.</summary>
    private readonly unsafe struct Traced<TList>(TList edges) : IEdgeList<TId, TracedEdge<TId, TEdge>>
        where TList : struct, IEdgeList<TId, TEdge>
    {
        public long Count => edges.Count;

        public TracedEdge<TId, TEdge> this[long index] => edges[index] is var edge ? new(edge.U, edge.V, edge) : default;

        public ulong LeadingKey(long index) => edges.LeadingKey(index);

        public Edge<TId> EndsOf(long index) => edges.EndsOf(index);

        public KeySet<TId> AllEnds() => edges.AllEnds();

        public int FindOutside(GiantSet<TId> giant, long first, long count, int* places) => edges.FindOutside(giant, first, count, places);
    }
}
