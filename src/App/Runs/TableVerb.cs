using MpiConnectivity.Algorithms;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.App;

/// <summary>
/// A graph verb that computes result tables. A subclass gives its own options, <see cref="Run"/> and
/// <see cref="GraphVerb.Check"/>; see <see cref="ComponentsVerb"/>.
/// </summary>
internal abstract class TableVerb : GraphVerb
{
    /// <summary>On every rank: <see cref="GraphRun.Compute"/>, then <see cref="GraphRun.Report"/>, then <see cref="GraphRun.Write"/>.</summary>
    protected abstract void Run<TId>(GraphRun run, Graph<TId> graph)
        where TId : unmanaged, IBinaryInteger<TId>;

    protected sealed override void Process(GraphRun run)
    {
        run.OpenOutputs();
        run.Load();
        try
        {
            run.Loaded.Graph.Accept(new Visitor(this, run));
        }
        catch (UnsuitableGraphException unsuitable)
        {
            object[] ids = [.. unsuitable.Vertices.Select(run.Loaded.IdOf)];
            throw new JobFailedException(FailureKind.BadInput, $"{Input}: {string.Format(null, unsuitable.Message, ids)}");
        }
    }

    private sealed class Visitor(TableVerb verb, GraphRun run) : IGraphVisitor<bool>
    {
        public bool Visit<TId>(Graph<TId> graph)
            where TId : unmanaged, IBinaryInteger<TId>
        {
            verb.Run(run, graph);
            return true;
        }
    }
}
