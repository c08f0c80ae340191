namespace MpiConnectivity.Library;

/// <summary>A vertex of a rooted forest.</summary>
public readonly record struct ForestVertex
{
    internal ForestVertex(long parent, long depth, long root) => (Parent, Depth, Root) = (parent, depth, root);

    /// <summary>The next vertex toward the root. A root is its own parent.</summary>
    public long Parent { get; }

    /// <summary>The hops from the root.</summary>
    public long Depth { get; }

    /// <summary>The root of its tree.</summary>
    public long Root { get; }
}
