namespace MpiConnectivity.Formats;

/// <summary>What a table's rows are read as.</summary>
internal enum TableKind
{
    Edges,

    /// <summary>Two vertices, and no weight.</summary>
    Pairs,

    /// <summary>A vertex and a number, which is read as a loop with that weight.</summary>
    Values,

    /// <summary>A vertex, which is read as a loop.</summary>
    Vertices,
}

/// <summary>How an edge list, a CSV or a TSV file is laid out.</summary>
internal sealed record TableLayout(string Format, byte Separator, ColumnChoice Columns)
{
    public Preamble Preamble { get; init; }

    /// <summary>A quoted field may hold line breaks.</summary>
    public bool SpansLines { get; init; }

    /// <summary>The header, or null.</summary>
    public string[]? Names { get; init; }

    /// <summary>The cells of a first row that may be a header or ids.</summary>
    public string[]? DoubtfulNames { get; init; }

    /// <summary>A row that repeats the header is read as a record. Otherwise it is skipped.</summary>
    public bool HeaderMayBeRecord { get; init; }

    /// <summary>The ids of the first record, if the first records have only integers for ids.</summary>
    public (string U, string V)? FirstIntegerEnds { get; init; }

    /// <summary>How many fields the header or the first record has.</summary>
    public int Width { get; init; }

    /// <summary>Records may have any number of fields after those that are read.</summary>
    public bool IsRagged { get; init; }

    public DecimalMark DecimalMark { get; init; }

    /// <summary>The first records show ids that are not integers, so one may begin with a comment's mark.</summary>
    public bool HasTextIds { get; init; }

    /// <summary>Most of the first ids are numbers of some kind.</summary>
    public bool HasNumberLikeIds { get; init; }

    /// <summary>Bytes that are not UTF-8 are an error, since the user has named the encoding.</summary>
    public bool IsStrictlyUtf8 { get; init; }

    /// <summary>The last number of a first record that may be a size line.</summary>
    public long? PossibleEdgeCount { get; init; }

    /// <summary>The name of a column of numbers that is not read, where the user has not chosen the columns.</summary>
    public string? UnreadNumberColumn { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>In this program's own results a text id stands exactly as it is.</summary>
    public bool IsOwnResult => HasTextIds && Names is not null && ColumnNames.AreOwn(Names);
}
