namespace MpiConnectivity.Formats;

/// <summary>The names that people and programs give to the columns of a table, in any letter case and with any punctuation.</summary>
internal static class ColumnNames
{
    /// <summary>What a name may add to its role, as in <c>FromNodeId</c> or <c>node_source</c>.</summary>
    private static readonly string[] Affixes = ["", "id", "node", "nodeid", "vertex", "vertexid", "index", "name", "label"];

    /// <summary>The surest first.</summary>
    private static readonly (string[] First, string[] Second)[] Roles =
    [
        (["source", "src"], ["target", "tgt", "trg", "dst", "dest", "destination"]),
        (["u"], ["v"]),
        Numbered("node"),
        Numbered("vertex"),
        Numbered("id"),
        (["from"], ["to"]),
        (["origin"], ["dest", "destination"]),
        (["startid", "startnode", "startvertex"], ["endid", "endnode", "endvertex"]),
    ];

    /// <summary>Words that are far more often a column's name than a vertex's.</summary>
    private static readonly string[] Nouns =
    [
        "vertex", "node", "id", "v", "c", "col", "column", "row", "x", "name", "user", "item", "person", "character", "author", "protein", "gene", "city",
        "start", "end", "head", "tail", "parent", "child", "sender", "receiver", "recipient", "follower", "followee", "citing", "cited", "ego", "alter",
        "component", "cycle", "value", "twoedgecomponent",
    ];

    /// <summary>The surest first.</summary>
    private static readonly string[][] VertexNames = [["vertex", "vertexid", "vertices", "node", "nodeid", "nodes"], ["id"], ["name"]];

    public static bool IsWeight(string name) => Plain(name.Split(':', '(', '[')[0]) is "weight" or "weights" or "edgeweight" or "w" or "wt" or "wgt";

    public static bool IsRowNumber(string name) => Plain(name) is "" or "edgeid" or "edge" or "index" or "unnamed0" or "rowid";

    /// <summary>The two columns that are named as the ends of an edge, or null.</summary>
    public static (int U, int V)? Ends(string[] names)
    {
        var plain = Array.ConvertAll(names, name => Plain(name.Split('(')[0]));
        int Find(string[] roles, string affix) => Array.FindIndex(plain, name => roles.Any(role => name.Length == role.Length + affix.Length && (name == role + affix || name == affix + role)));
        foreach (var (first, second) in Roles)
        {
            foreach (var affix in Affixes)
            {
                if (Find(first, affix) is >= 0 and var u && Find(second, affix) is >= 0 and var v)
                {
                    return (u, v);
                }
            }
        }

        // As in source_airport, target_airport.
        var partners = Array.ConvertAll(plain, left => Roles
            .SelectMany(role => role.First.Where(first => first.Length > 2 && left.StartsWith(first, StringComparison.Ordinal)).SelectMany(first => role.Second.Select(second => second + left[first.Length..])))
            .Max(right => (int?)Array.IndexOf(plain, right)) ?? -1);
        return Array.FindIndex(partners, partner => partner >= 0) is >= 0 and var column ? (column, partners[column]) : null;
    }

    /// <summary>The columns of a table of values that are most surely named as its vertex.</summary>
    public static List<int> Vertices(string[] names) =>
        VertexNames.Select(known => Matching(names, name => known.Contains(Plain(name)))).FirstOrDefault(columns => columns.Count > 0) ?? [];

    /// <summary>The columns that are most surely named as its value.</summary>
    public static List<int> Values(string[] names) =>
        Matching(names, name => Plain(name) is "value" or "values" or "val") is [_, ..] columns ? columns : Matching(names, IsWeight);

    /// <summary>Whether two names differ only as person1 and person2 do, or gene_a and gene_b, or are start and end.</summary>
    public static bool ArePair(string first, string second) => (Plain(first), Plain(second)) is ("start", "end")
        || ((Plain(first), Plain(second)) is ([_, .., '1'], [.., '2']) or ([_, .., 'a'], [.., 'b']) && Plain(first)[..^1] == Plain(second)[..^1]);

    /// <summary>Whether a row reads like a header, whatever the rows below it hold.</summary>
    public static bool LookLikeHeader(string[] names) => Ends(names) is not null || (names.Length >= 2 && IsNoun(names[0]) && IsNoun(names[1]));

    /// <summary>Whether a header is that of one of this program's own result files.</summary>
    public static bool AreOwn(string[] names) => names is ["u", "v", ..] or ["vertex", _, ..];

    /// <summary>Whether a row equal to this header could be a record of this program's own, between vertices named u and v.</summary>
    public static bool MayBeOwnRecord(string[] names) => names.Length == 2 && AreOwn(names);

    /// <summary>A name without the number at its end.</summary>
    public static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());

    private static List<int> Matching(string[] names, Func<string, bool> test) => [.. Enumerable.Range(0, names.Length).Where(column => test(names[column]))];

    private static bool IsNoun(string name) =>
        Stem(Plain(name)) is var stem && (stem.Length > 1 || stem.Length < name.Length) && Nouns.Any(noun => stem == noun || stem == noun + "id" || (noun.Length > 3 && (stem == noun + "a" || stem == noun + "b")));

    private static (string[], string[]) Numbered(string noun) => ([noun + "1", noun + "a"], [noun + "2", noun + "b"]);

    private static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
