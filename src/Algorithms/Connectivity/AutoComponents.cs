using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>
/// The fastest way to components. Each rank first reduces its own edges with a union-find. Where state of size n
/// suits, the ranks then merge their sets; elsewhere hooking joins what is left.
/// </summary>
internal static class AutoComponents<TId>
    where TId : unmanaged, IBinaryInteger<TId>
{
    /// <param name="chosen">The name of the way taken, for the run record.</param>
    public static DistributedArray<TId> Components(Graph<TId> graph, out string chosen)
    {
        var merges = LinearMemory.Suits(graph, heldPerVertex: 3 * Unsafe.SizeOf<TId>(), sentPerVertex: Unsafe.SizeOf<TId>());
        chosen = merges ? "union-find" : "hooking";
        if (merges)
        {
            return ByMerging(graph);
        }

        var cluster = graph.Cluster;
        var fitsOneRank = Math.Min(cluster.Sum(graph.LocalEdgeCount) / cluster.Size, LinearMemory.RoomOf(cluster) / (2 * Unsafe.SizeOf<Edge<TId>>()));
        using var stars = new Graph<TId>(cluster, graph.VertexCount, LocalStars<TId>.Of(cluster, graph.Edges));
        return Hooking<TId>.Components(stars, gatherLimit: fitsOneRank);
    }

    private static DistributedArray<TId> ByMerging(Graph<TId> graph)
    {
        var cluster = graph.Cluster;
        using var sets = new UnionFind<TId>(graph.VertexCount);
        using (cluster.Step("local"))
        {
            LocalComponents<TId>.UniteAll(sets, graph.Edges);
        }

        cluster.Ledger.BeginPhase();
        LinearMemory.MergeAtRankZero(cluster, sets);
        if (cluster.Rank == 0)
        {
            sets.Flatten();
        }

        return new(cluster, graph.VertexCount, LinearMemory.DealFromRankZero(cluster, sets.Parents));
    }
}
