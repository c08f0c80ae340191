using MpiConnectivity.Algorithms;
using MpiConnectivity.Collectives;

namespace MpiConnectivity.Tests;

internal sealed class WorkhorseTests
{
    private static readonly ClusterOptions[] Settings =
    [
        new(),
        new() { Routing = Routing.Grid },
        new() { Routing = Routing.Direct, Budget = 400 },
    ];

    [Test]
    public void ComponentsAgreeWithTheOracle([Values("auto", "hooking")] string algorithm, [Values(1, 2, 3, 7, 17)] int ranks)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (graph, options) = (TestGraph.Random((100 * ranks) + seed), Settings[seed % Settings.Length]);
            var labels = Solve.ComponentsInTurn(seed, algorithm, graph, ranks, options);
            Assert.That(labels, Is.EqualTo(Oracle.Labels(graph)), $"seed {seed}");
        }
    }

    [Test]
    public void SetsTooLargeForOnePieceMergeRight([Values(2, 5)] int ranks, [Values(0, 1)] int trial)
    {
        // Each remainder's vertices form a path in random order, so that a rank's sets are many and cross the others' everywhere.
        const int Vertices = 300_001, Paths = 97;
        var random = new Random(ranks);
        int[] vertices = [.. Enumerable.Range(0, Vertices)];
        random.Shuffle(vertices);
        TestEdge[] edges = [.. vertices.GroupBy(vertex => vertex % Paths).SelectMany(path => path.Zip(path.Skip(1), (u, v) => new TestEdge(u, v)))];
        random.Shuffle(edges);

        // Repeats give the ranks enough edges to keep sets of all vertices.
        var graph = new TestGraph(Vertices, [.. edges.SelectMany(edge => (TestEdge[])[edge, edge])]);
        Assert.That(Solve.ComponentsInTurn(trial, "auto", graph, ranks, new()).SequenceEqual(Enumerable.Range(0, Vertices).Select(vertex => (long)(vertex % Paths))));

        var ledger = Ranks.Measure(ranks, cluster =>
        {
            using var share = graph.On<uint>(cluster);
            AutoComponents<uint>.Components(share, out _).Dispose();
        });
        Assert.That(ledger.Steps.Single(step => step.Path.EndsWith("merge", StringComparison.Ordinal)).Rounds, Is.EqualTo(2 * Math.Ceiling(Math.Log2(ranks))));
    }

    [Test]
    public void MinimumForestsAgreeWithTheOracle([Values("auto", "boruvka")] string algorithm, [Values(1, 2, 3, 7, 17)] int ranks)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (graph, options) = (TestGraph.Random((100 * ranks) + seed), Settings[seed % Settings.Length]);
            var forest = Solve.MinimumForestInTurn(seed, algorithm, graph, ranks, options);
            Assert.That(forest, Is.EqualTo(Oracle.MinimumForest(graph)), $"seed {seed}");
        }
    }

    [Test]
    public void MinimumForestsHoldWhenTheLightEdgesJoinLittle([Values(1, 3)] int ranks, [Values(0, 1, 2, 3)] int trial)
    {
        // Each weight joins only vertices within a block four times as large as the last, so filtering takes many turns.
        const int Vertices = 4096;
        var random = new Random(trial);
        TestEdge Within(int weight, int u) => new(u, u ^ random.Next(1 << (2 * weight)), weight);
        var graph = new TestGraph(Vertices, [.. Enumerable.Range(0, 40 * Vertices).Select(_ => Within(random.Next(1, 7), random.Next(Vertices)))]);
        Assert.That(Solve.MinimumForestInTurn(trial, "auto", graph, ranks, new()), Is.EqualTo(Oracle.MinimumForest(graph)));
    }
}
