namespace MpiConnectivity.Library;

/// <summary>An undirected edge between two vertices.</summary>
/// <param name="U">One end. In results, the smaller.</param>
/// <param name="V">The other end.</param>
public readonly record struct Edge(long U, long V);

/// <summary>An undirected edge with a weight.</summary>
/// <param name="U">One end. In results, the smaller.</param>
/// <param name="V">The other end.</param>
/// <param name="Weight">Any number but NaN.</param>
public readonly record struct WeightedEdge(long U, long V, double Weight);
