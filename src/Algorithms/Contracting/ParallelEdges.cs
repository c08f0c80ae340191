using System.Runtime.CompilerServices;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Algorithms;

/// <summary>Finds edges with the same ends by hashing, and keeps the least of them.</summary>
internal static unsafe class ParallelEdges<TId, TEdge>
    where TId : unmanaged, IBinaryInteger<TId>
    where TEdge : unmanaged, IEdge<TId>
{
    private const int MostFilterBytes = 1 << 19;

    /// <summary>
    /// Drops parallel edges that a cache-sized table can catch: nearly all once few distinct edges are left, which is
    /// when they matter. Edges must have their smaller end first.
    /// </summary>
    public static void Thin(Buffer<TEdge> edges) =>
        KeepLeast(edges, Math.Min(2 * edges.Count, MostFilterBytes / sizeof(long)), exact: false);

    /// <summary>Collective. Leaves each pair once over all ranks, spread evenly by hash. Edges must have their smaller end first.</summary>
    public static void Drop(Cluster cluster, Buffer<TEdge> edges)
    {
        using var step = cluster.Step("deduplicate");
        Thin(edges);
        using var outbox = new Outbox<TEdge>(cluster, edges.Count);
        foreach (var edge in edges)
        {
            outbox.Send((int)Word.Scale(Seed.Mix(Hash(edge)), (ulong)cluster.Size), edge);
        }

        edges.Dispose();
        edges.ReplaceWith(outbox.Deliver());
        KeepLeast(edges, 2 * edges.Count, exact: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(TEdge edge) => Seed.Mix((edge.U.ToULong() * 0x9E3779B97F4A7C15) + edge.V.ToULong());

    /// <summary>The table holds places among the kept edges. Unless it is exact, a clash just evicts the older edge.</summary>
    private static void KeepLeast(Buffer<TEdge> edges, long slots, bool exact)
    {
        using var table = Buffer<long>.Filled(slots, -1);
        var kept = edges.Pointer;
        long count = 0;
        foreach (var edge in edges)
        {
            var slot = (long)Word.Scale(Hash(edge), (ulong)slots);
            var place = table[slot];
            while (place >= 0 && (kept[place].U != edge.U || kept[place].V != edge.V))
            {
                place = exact ? table[slot = slot + 1 == slots ? 0 : slot + 1] : -1;
            }

            if (place < 0)
            {
                table[slot] = count;
                kept[count++] = edge;
            }
            else if (Keys.Less(edge, kept[place]))
            {
                kept[place] = edge;
            }
        }

        edges.Resize(count);
    }
}
