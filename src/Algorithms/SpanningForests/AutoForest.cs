using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>The fastest way to some spanning forest: each rank's own forest, then merging or Borůvka's algorithm.</summary>
internal static class AutoForest<TId>
    where TId : unmanaged, IBinaryInteger<TId>
{
    /// <summary>The edges of some spanning forest, each once, with its smaller end first, on any ranks.</summary>
    /// <param name="chosen">The name of the way taken, for the run record.</param>
    public static Buffer<Edge<TId>> SpanningEdges(Graph<TId> graph, out string chosen)
    {
        var merges = LinearMemory.Suits(graph, heldPerVertex: 8 * Unsafe.SizeOf<TId>(), sentPerVertex: Unsafe.SizeOf<Edge<TId>>());
        chosen = merges ? "union-find" : "boruvka";
        return merges ? ByMerging(graph) : ByBoruvka(graph);
    }

    private static Buffer<Edge<TId>> ByMerging(Graph<TId> graph)
    {
        using var sets = new UnionFind<TId>(graph.VertexCount);
        using var forest = OwnForest(graph.Cluster, sets, graph.Edges);
        graph.Cluster.Ledger.BeginPhase();
        LinearMemory.MergeAtRankZero(graph.Cluster, () => forest.All, theirs => LocalComponents<TId>.UniteAll(sets, theirs, forest));
        return LinearMemory.DealFromRankZero(graph.Cluster, forest);
    }

    private static Buffer<Edge<TId>> ByBoruvka(Graph<TId> graph)
    {
        using var own = new Buffer<Edge<TId>>();
        using (var local = new LocalGraph<TId>(graph.Edges))
        {
            using var sets = new UnionFind<TId>(local.VertexCount);
            own.ReplaceWith(OwnForest(graph.Cluster, sets, local.Edges));
            local.Restore(own.All);
        }

        return FilterBoruvka<TId, Edge<TId>>.Forest(graph.Cluster, graph.VertexCount, new EdgesInBuffer<TId, Edge<TId>>(own));
    }

    private static Buffer<Edge<TId>> OwnForest(Cluster cluster, UnionFind<TId> sets, Slice<Edge<TId>> edges)
    {
        using var step = cluster.Step("local");
        var forest = new Buffer<Edge<TId>>(sets.Parents.Count);
        LocalComponents<TId>.UniteAll(sets, edges, forest);
        return forest;
    }
}
