namespace MpiConnectivity.Library;

/// <summary>A vertex on a cycle.</summary>
public readonly record struct CycleVertex
{
    internal CycleVertex(long cycle, long position) => (Cycle, Position) = (cycle, position);

    /// <summary>The cycle's smallest vertex.</summary>
    public long Cycle { get; }

    /// <summary>The steps from that vertex, setting out toward its smaller neighbour.</summary>
    public long Position { get; }
}
