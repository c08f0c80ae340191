using System.Text;
using System.Text.Unicode;

namespace MpiConnectivity.Formats;

/// <summary>An edge list, CSV or TSV file: one edge in each record.</summary>
internal class TableFormat : TextFormat
{
    public const int LongestId = 1 << 20;
    public const string RepeatsAreSkipped = "rows that repeat the header are skipped";

    private readonly TableLayout layout;
    private readonly Fields fields;
    private readonly bool isOwnResult;
    private readonly string weightAdvice;

    private readonly byte[][]? header;

    /// <param name="onRecord">Is told how many lines precede each record.</param>
    public TableFormat(TableLayout layout, Action<long>? onRecord = null)
    {
        (this.layout, OnRecord, Preamble, isOwnResult) = (layout, onRecord, layout.Preamble, layout.IsOwnResult);
        fields = new(layout.Separator, layout.SpansLines) { KeepsBlanks = isOwnResult && layout.Separator == '\t' };
        Framing = layout.SpansLines ? new(layout.Separator, Framing.LongestLine) : Framing.Lines;
        weightAdvice = layout.Names is null && onRecord is null ? "; --columns 1,2 reads the edges without weights, and --header yes skips a header" : "";
        header = layout.Names is null ? null : Array.ConvertAll(layout.Names, Encoding.UTF8.GetBytes);
        if (onRecord is null && layout.Columns is (0, 1, -1 or 2))
        {
            UsualLines = new(new(layout.Columns.HasWeight)
            {
                Separator = layout.Separator,
                DecimalMark = layout.DecimalMark != DecimalMark.Comma ? (byte)'.' : layout.Separator != ',' ? (byte)',' : (byte)'"',
                MoreColumns = layout.Width - layout.Columns.Needed,
            });
        }
    }

    public TableLayout Layout => layout;

    /// <summary>Takes the rows that repeat the header and may be records, in place of the reader.</summary>
    public Action<EdgeBatch>? OnDoubtfulRow { get; set; }

    private Action<long>? OnRecord { get; }

    public static bool BeginsLikeComment(ReadOnlySpan<byte> text) => text.TrimStart(" \t"u8) is [(byte)'#' or (byte)'%', ..] or [(byte)'/', (byte)'/', <= (byte)' ', ..];

    /// <summary>What to pass over in a further part file, which may repeat the first part's header or not.</summary>
    public Preamble PreambleOfPart(byte[] firstHead, byte[] partHead)
    {
        if (partHead.AsSpan().StartsWith(firstHead.AsSpan(0, Preamble.Bytes)))
        {
            return Preamble;
        }

        var rows = new TableSample(partHead, default, layout.Separator, layout.SpansLines).Rows;
        return layout.Names is null || rows.Count == 0 ? default
            : rows[0].Cells.SequenceEqual(layout.Names, StringComparer.OrdinalIgnoreCase) ? rows[0].Through
            : rows[0].Cells.Intersect(layout.Names).Count() < 2 && ColumnNames.Ends(rows[0].Cells) is null ? default
            : throw new BadInputException("the header differs from that of the first part") { Line = rows[0].Line };
    }

    public override Detected Finish(Place end, long records, Findings findings)
    {
        string?[] warnings =
        [
            .. layout.Warnings,
            findings.HasFlag(Findings.LegacyText) ? "some ids are not UTF-8, and are read as windows-1252; if that is wrong, give --encoding" : null,
            findings.HasFlag(Findings.CommentLikeAnEdge) ? "lines that begin with # or % are skipped as comments, though some look like edges; an id in double quotes is never a comment" : null,
            findings.HasFlag(Findings.RepeatedHeader) ? RepeatsAreSkipped : null,
            layout.PossibleEdgeCount == records - 1 ? "the first record is read as an edge, though it looks like the numbers of vertices and edges; --header yes skips it" : null,
            records == 0 ? "the file has no edges" : null,
        ];
        var showsSeparator = layout.Format == "csv" && layout.Separator != ',';
        return new(layout.Format, layout.Columns.HasWeight)
        {
            Header = layout.Names is not null,
            Columns = layout.Columns.Describe(layout.Names),
            Traits = [.. new[] { showsSeparator ? $"separated by '{(char)layout.Separator}'" : null, layout.DecimalMark == DecimalMark.Comma ? "decimal commas" : null }.OfType<string>()],
            Warnings = [.. warnings.OfType<string>()],
        };
    }

    protected override int ReadRecord(ReadOnlySpan<byte> text, EdgeBatch edges)
    {
        var length = fields.Split(text);
        if (fields.Filled > 0 && !(BeginsLikeComment(text) && IsComment()) && !(RepeatsHeader() && SetAside(edges)))
        {
            var columns = layout.Columns;
            RequireWidth();
            var weight = columns.HasWeight ? WeightOf(fields[columns.W]) : Weight.One;
            edges.Add(Id(fields[columns.U]), Id(fields[columns.V]), weight);
            OnRecord?.Invoke(LinesRead);
        }

        LinesRead += fields.InnerBreaks;
        return length;
    }

    private bool RepeatsHeader()
    {
        if (header is null || fields[0].Length != header[0].Length)
        {
            return false;
        }

        var alike = 0;
        while (alike < header.Length && fields[alike].SequenceEqual(header[alike]))
        {
            alike++;
        }

        return alike == header.Length;
    }

    // False if the repeat of the header is to be read as any other row.
    private bool SetAside(EdgeBatch edges)
    {
        if (!layout.HeaderMayBeRecord)
        {
            Findings |= Findings.RepeatedHeader;
            return true;
        }

        OnDoubtfulRow?.Invoke(edges);
        return OnDoubtfulRow is not null;
    }

    // Where ids are text, such a line may be an edge, as between hashtags.
    private bool IsComment()
    {
        if (fields.Filled < layout.Columns.Needed || fields.Filled > layout.Width
            || (layout.Columns.HasWeight && !NumberText.IsNumber(Encoding.UTF8.GetString(fields[layout.Columns.W]))))
        {
            return true;
        }

        var isWord = fields[0] is [_, > (byte)' ' and not ((byte)'#' or (byte)'%' or (byte)'/'), ..];

        // The first rows of a result may hold only those of its text ids that look like integers.
        var isResult = layout.Separator == '\t' && layout.Names is ["u", "v"] or ["u", "v", "weight"];
        if (layout.Separator == LineShape.Blanks || !(layout.HasTextIds || (isResult && isWord)))
        {
            Findings |= isWord && (layout.HasTextIds || layout.Names is not null || IdText.TryInteger(fields[layout.Columns.V], out _, out _)) ? Findings.CommentLikeAnEdge : Findings.None;
            return true;
        }

        return !isWord && !isOwnResult;
    }

    private void RequireWidth()
    {
        var isBlankSeparated = layout.Separator == LineShape.Blanks;
        var tooFew = fields.Count < (isBlankSeparated && !layout.IsRagged ? layout.Width : layout.Columns.Needed);
        if (tooFew || (fields.Filled > layout.Width && !layout.IsRagged))
        {
            var model = layout.Names is null ? "the first record" : "the header";
            throw new BadInputException(
                fields.Count < layout.Columns.Needed
                    ? $"a field is missing: found {fields.Count} of {layout.Columns.Needed} in {Words.Show(fields[0])}"
                        + (fields.Count == 1 ? "; --separator or --header may help" : "; --columns chooses the fields, and --format another format")
                    : $"found {fields.Filled} fields where {model} has {layout.Width}; "
                        + (layout is { Names: null, Width: 2 } ? "if the third is a weight, all records need one, or --columns 1,2 leaves the weights out; otherwise " : "")
                        + (isBlankSeparated ? "--columns chooses the fields, --header yes skips a first line, and --format metis reads lists of neighbors"
                        : $"an id or weight that holds the separator must be in double quotes{(layout.Names is null ? ", and --columns ignores further fields" : "")}"));
        }
    }

    private Weight WeightOf(ReadOnlySpan<byte> field)
    {
        if (field is not [(byte)'{', .., (byte)'}'])
        {
            return NumberText.Weight(Words.Trim(field), layout.DecimalMark, weightAdvice);
        }

        // NetworkX writes an edge's attributes as a Python dictionary, and NumPy a number as np.float64(0.5).
        var key = Math.Max(field.IndexOf("'weight':"u8), field.IndexOf("\"weight\":"u8));
        if (key < 0)
        {
            return Weight.One;
        }

        var value = field[(key + "'weight':".Length)..];
        value = value[..value.IndexOfAny(",})"u8)];
        return NumberText.Weight(value[(value.IndexOf((byte)'(') + 1)..].Trim(" '\""u8), DecimalMark.Point);
    }

    private ReadOnlySpan<byte> Id(ReadOnlySpan<byte> field)
    {
        if (field.Length is 0 or > LongestId)
        {
            throw new BadInputException(field.IsEmpty ? "a field is missing: an id is empty" : $"an id is longer than the limit of {LongestId >> 20} MiB");
        }

        if (!field.ContainsAnyExceptInRange((byte)1, (byte)127))
        {
            return field;
        }

        if (field.Contains((byte)0))
        {
            throw new BadInputException("there is a zero byte in an id: the file is damaged, or is not text");
        }

        if (Utf8.IsValid(field))
        {
            return field;
        }

        Findings |= Findings.LegacyText;
        return layout.IsStrictlyUtf8 ? throw new BadInputException($"the id {Words.Show(field)} is not UTF-8; --encoding names another encoding")
            : Encoding.Convert(TextEncodings.Legacy, Encoding.UTF8, field.ToArray());
    }
}
