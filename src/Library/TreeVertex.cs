namespace MpiConnectivity.Library;

/// <summary>A vertex of a rooted forest whose children are visited in ascending order.</summary>
public readonly record struct TreeVertex
{
    internal TreeVertex(long parent, long depth, long preorder, long size) => (Parent, Depth, Preorder, Size) = (parent, depth, preorder, size);

    /// <summary>The next vertex toward the root. A root is its own parent.</summary>
    public long Parent { get; }

    /// <summary>The hops from the root.</summary>
    public long Depth { get; }

    /// <summary>Its place in that visit, from 0 in each tree.</summary>
    public long Preorder { get; }

    /// <summary>The vertices of its subtree, itself included.</summary>
    public long Size { get; }
}
