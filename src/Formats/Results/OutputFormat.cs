namespace MpiConnectivity.Formats;

internal enum OutputFormat
{
    Tsv,
    Csv,
    Parquet,
    EdgeList,
    MatrixMarket,
    Metis,
    Pairs32,
    Pairs64,

    // These are only read. They are known so that no file of another format gets their extensions.
    Dimacs,
    Pace,
    Pajek,
    Graphalytics,
    Konect,
}

/// <summary>What the formats that an output may ask for are called.</summary>
internal static class OutputFormats
{
    private static readonly (OutputFormat Format, string Name, string[] Extensions)[] Known =
    [
        (OutputFormat.Tsv, "tsv", [".tsv", ".tab"]),
        (OutputFormat.Csv, "csv", [".csv"]),
        (OutputFormat.Parquet, "parquet", [".parquet", ".pq"]),
        (OutputFormat.EdgeList, "edgelist", [".txt", ".el", ".wel", ".edges", ".edgelist", ".ncol"]),
        (OutputFormat.MatrixMarket, "mtx", [".mtx", ".mm"]),
        (OutputFormat.Metis, "metis", [".metis", ".graph", ".mgraph", ".chaco"]),
        (OutputFormat.Pairs32, "u32", [".u32"]),
        (OutputFormat.Pairs64, "u64", [".u64"]),
        (OutputFormat.Dimacs, "dimacs", [".gr", ".dimacs", ".col", ".clq", ".max", ".min", ".asn"]),
        (OutputFormat.Pace, "pace", [".stp"]),
        (OutputFormat.Pajek, "pajek", [".net", ".paj"]),
        (OutputFormat.Graphalytics, "graphalytics", [".e"]),
        (OutputFormat.Konect, "konect", [".konect"]),
    ];

    /// <summary>Of those that are written.</summary>
    public static IEnumerable<string> Names => Known.Where(known => known.Format.IsWritten()).Select(known => known.Name);

    public static bool IsWritten(this OutputFormat format) => format < OutputFormat.Dimacs;

    public static string Name(this OutputFormat format) => Known.First(known => known.Format == format).Name;

    /// <summary>Whether it can hold any table, and not only a graph.</summary>
    public static bool HoldsTables(this OutputFormat format) => format is OutputFormat.Tsv or OutputFormat.Csv or OutputFormat.Parquet;

    public static OutputFormat? Named(string name) =>
        Known.Where(known => known.Format.IsWritten() && known.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Select(known => (OutputFormat?)known.Format).FirstOrDefault();

    /// <summary>By the extension, looking past that of a compression.</summary>
    public static OutputFormat? OfPath(string path)
    {
        var extension = Path.GetExtension(OutputCompression.Strip(path)).ToLowerInvariant();
        return Known.Where(known => known.Extensions.Contains(extension)).Select(known => (OutputFormat?)known.Format).FirstOrDefault();
    }
}
