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
    public void MinimumForestsAgreeWithTheOracle([Values("auto", "boruvka")] string algorithm, [Values(1, 2, 3, 7, 17)] int ranks)
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var (graph, options) = (TestGraph.Random((100 * ranks) + seed), Settings[seed % Settings.Length]);
            var forest = Solve.MinimumForestInTurn(seed, algorithm, graph, ranks, options);
            Assert.That(forest, Is.EqualTo(Oracle.MinimumForest(graph)), $"seed {seed}");
        }
    }
}
