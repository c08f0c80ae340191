using MpiConnectivity.Partitioning;

namespace MpiConnectivity.App;

/// <summary>A graph verb that needs weights. Where the input has none, each edge weighs 1.</summary>
internal abstract class WeightedGraphVerb : TableVerb
{
    protected sealed override bool ReadsWeights => true;

    /// <inheritdoc cref="TableVerb.Run"/>
    protected abstract void Run<TId, TWeight>(GraphRun run, WeightedGraph<TId, TWeight> graph)
        where TId : unmanaged, IBinaryInteger<TId>
        where TWeight : unmanaged, IBinaryInteger<TWeight>;

    protected sealed override void Run<TId>(GraphRun run, Graph<TId> graph) => ((IWeightedGraph)graph).Accept(new Visitor(this, run));

    private sealed class Visitor(WeightedGraphVerb verb, GraphRun run) : IWeightedGraphVisitor<bool>
    {
        public bool Visit<TId, TWeight>(WeightedGraph<TId, TWeight> graph)
            where TId : unmanaged, IBinaryInteger<TId>
            where TWeight : unmanaged, IBinaryInteger<TWeight>
        {
            verb.Run(run, graph);
            return true;
        }
    }
}
