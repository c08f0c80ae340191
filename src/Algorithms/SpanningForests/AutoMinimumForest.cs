using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>
/// The fastest way to the minimum forest. An edge outside the minimum forest of a rank's own edges is outside the
/// whole graph's too, so each rank keeps only that. The ranks then merge their forests where state of size n suits;
/// elsewhere Borůvka's algorithm finishes.
/// </summary>
internal static class AutoMinimumForest<TId, TWeight>
    where TId : unmanaged, IBinaryInteger<TId>
    where TWeight : unmanaged, IBinaryInteger<TWeight>
{
    /// <param name="chosen">The name of the way taken, for the run record.</param>
    public static Buffer<WeightedEdge<TId, TWeight>> MinimumForest(WeightedGraph<TId, TWeight> graph, out string chosen)
    {
        var edgeBytes = Unsafe.SizeOf<WeightedEdge<TId, TWeight>>();
        var merges = LinearMemory.Suits(graph, heldPerVertex: 7 * edgeBytes, sentPerVertex: edgeBytes);
        chosen = merges ? "kruskal" : "boruvka";
        return merges ? ByMerging(graph) : ByBoruvka(graph);
    }

    private static Buffer<WeightedEdge<TId, TWeight>> ByMerging(WeightedGraph<TId, TWeight> graph)
    {
        using var forest = OwnForest(graph, graph.VertexCount, graph.Edges);
        graph.Cluster.Ledger.BeginPhase();
        LinearMemory.MergeAtRankZero(
            graph.Cluster,
            () => forest.All,
            theirs => forest.ReplaceWith(FilterKruskal<TId, WeightedEdge<TId, TWeight>>.Merge(graph.VertexCount, forest, theirs)));
        return LinearMemory.DealFromRankZero(graph.Cluster, forest);
    }

    private static Buffer<WeightedEdge<TId, TWeight>> ByBoruvka(WeightedGraph<TId, TWeight> graph)
    {
        using var own = new Buffer<WeightedEdge<TId, TWeight>>();
        using (var local = new LocalGraph<TId>(graph.Edges))
        {
            own.ReplaceWith(OwnForest(graph, local.VertexCount, local.Edges));
            local.Restore(own.All);
        }

        return Boruvka<TId, TWeight>.MinimumForest(graph, new EdgesInBuffer<TId, WeightedEdge<TId, TWeight>>(own));
    }

    private static Buffer<WeightedEdge<TId, TWeight>> OwnForest(WeightedGraph<TId, TWeight> graph, long vertexCount, Slice<Edge<TId>> edges)
    {
        using var step = graph.Cluster.Step("local");
        return FilterKruskal<TId, WeightedEdge<TId, TWeight>>.Forest(vertexCount, new EdgesBesideWeights<TId, TWeight>(edges, graph.Weights));
    }
}
