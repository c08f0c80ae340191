using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>
/// Components by hooking every vertex to its smallest neighbour, shortcutting the trees, and contracting them. Each
/// phase at least halves the vertices that have edges. A dense graph first contracts a sample of its edges, which
/// turns most of the others into loops.
/// </summary>
internal static class Hooking<TId>
    where TId : unmanaged, IBinaryInteger<TId>
{
    /// <summary>A sample has about this many edges for each vertex.</summary>
    private const double SampleDensity = 1.5;

    /// <summary>A sample of more than one edge in so many would not pay.</summary>
    private const int LeastStride = 3;

    /// <param name="gatherLimit">For <c>auto</c>: once no more than so many edges are left, one rank finishes them.</param>
    public static DistributedArray<TId> Components(Graph<TId> graph, long gatherLimit = 0)
    {
        var stride = (long)(graph.Cluster.Sum(graph.LocalEdgeCount) / (SampleDensity * Math.Max(1, graph.VertexCount)));
        if (stride < LeastStride)
        {
            return Contract(graph, graph.Edges, gatherLimit);
        }

        using var sample = EdgeLists<TId, Edge<TId>>.EveryNth(graph.Edges, stride);
        var labels = Contract(graph, sample, gatherLimit);
        sample.Dispose();
        using var between = LabelFilter<TId, Edge<TId>>.Between(labels, graph.Edges);
        using var merged = Contract(graph, between, gatherLimit);
        merged.Translate(labels.Local.All);
        return labels;
    }

    private static DistributedArray<TId> Contract(Graph<TId> graph, Slice<Edge<TId>> edges, long gatherLimit)
    {
        using var contraction = new Contraction<TId, Edge<TId>>(graph.Cluster, graph.VertexCount, edges);
        while (graph.Cluster.Sum(contraction.Edges.Count) is > 0 and var left)
        {
            graph.Cluster.Ledger.BeginPhase();
            if (left <= gatherLimit)
            {
                contraction.MergeInto(LocalStars<TId>.RootsByGathering(contraction), rootsAreSmallest: true);
            }
            else
            {
                // These pointers form trees that end in a mutual pair, which holds the tree's smallest vertex.
                contraction.MergeAlong(contraction.Choose<TId, SmallestNeighbor<TId>>(), rootsAreSmallest: true);
            }
        }

        return contraction.Labels();
    }
}
