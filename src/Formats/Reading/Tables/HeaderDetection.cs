namespace MpiConnectivity.Formats;

/// <summary>Tells a table's titles and header from its records. Whatever it only guesses, it warns of.</summary>
internal sealed class HeaderDetection
{
    private const int MostTitles = 10;

    /// <summary>With this many numbers below it, a word is taken for the name of their column.</summary>
    private const int TellingRows = 5;

    private readonly TableSample sample;

    public HeaderDetection(TableSample sample, ReadOptions options)
    {
        this.sample = sample;
        var rows = sample.Rows;
        var wanted = ColumnChoice.NamesIn(options.Columns);
        var titles = options.Header == false ? 0 : CountTitles(rows, wanted);
        if (titles < rows.Count && (options.Header ?? (wanted.Length > 0 || IsHeader(rows[titles], OthersBelow(rows, titles), options.PartsBeginAlike))))
        {
            Header = rows[titles];
        }
        else if (titles > 0)
        {
            Warnings.Add($"line {rows[0].Line} is skipped as a title: {Words.Show(string.Join(' ', rows[0].Cells).Trim())}");
        }

        Records = Header is null ? rows[titles..] : OthersBelow(rows, titles);
        Preamble = Header?.Through ?? (titles > 0 ? rows[titles - 1].Through : default);
    }

    public SampleRow? Header { get; }

    public List<SampleRow> Records { get; }

    public Preamble Preamble { get; }

    /// <summary>The cells of a first row that has some signs of a header, but may be ids.</summary>
    public string[]? DoubtfulNames { get; private set; }

    public List<string> Warnings { get; } = [];

    private static bool IsWordy(SampleRow row) => row[0].Any(char.IsLetter) && !SampleRow.IsNumber(row[0]);

    private static bool AreNumbers(List<SampleRow> rows, int column) => rows.Count > 0 && 10 * rows.Count(row => SampleRow.IsNumber(row[column])) >= 9 * rows.Count;

    // Files that were joined repeat their header.
    private static List<SampleRow> OthersBelow(List<SampleRow> rows, int top) => rows[(top + 1)..].FindAll(row => !row.Cells.SequenceEqual(rows[top].Cells));

    private int CountTitles(List<SampleRow> rows, string[] wanted)
    {
        var wordy = rows.Take(MostTitles).TakeWhile(IsWordy).Count();
        var numbersFollow = AreNumbers(rows[wordy..], 0) && AreNumbers(rows[wordy..], 1);
        for (var header = 0; header <= wordy && header < rows.Count; header++)
        {
            var row = rows[header];
            var isNamed = wanted.Length > 0 ? wanted.All(name => row.Cells.Contains(name, StringComparer.OrdinalIgnoreCase)) : ColumnNames.LookLikeHeader(row.Cells);
            var isOwn = sample.Separator != LineShape.Blanks && ColumnNames.MayBeOwnRecord(row.Cells);
            var isFirst = header == 0 && row.Cells.Length >= sample.UsualCells - 1 && (!numbersFollow || wordy <= 1 || (isOwn && sample.UsualCells == 2));
            var followsTitles = header > 0 && (numbersFollow || wanted.Length > 0 || rows[..header].All(title => title.Width != row.Width || (!SampleRow.IsNumber(title[2]) && ColumnNames.IsWeight(row[2]))));
            if (isNamed && (isFirst || followsTitles))
            {
                return header;
            }
        }

        // With no header to go by, a title is a row of words that has not the table's shape.
        var isDelimited = sample.Separator != LineShape.Blanks;
        return rows.Take(Math.Min(wordy, rows.Count - 1))
            .TakeWhile(row => (isDelimited && row.Width == 1) || (numbersFollow && row.Width != rows[wordy].Width && !SampleRow.IsNumber(row[1]) && (!isDelimited || row != rows[wordy - 1])))
            .Count();
    }

    private bool IsHeader(SampleRow first, List<SampleRow> rest, bool beginsEachPart)
    {
        var labelsRows = rest is [var one, var two, ..] && (one[0], two[0]) == (first[1], first[2]);
        var namesColumns = !SampleRow.IsNumber(first[1]) || (first[1], first[2]) == ("0", "1");
        if (first[0].Length == 0 && first.Width >= 3 && (labelsRows || (namesColumns && AreNumbers(rest, 0))))
        {
            // The corner of a matrix or a data frame's unnamed index, and not a record that lacks an id.
            return true;
        }

        if (first.Width < 2 || first.Cells.Take(3).Any(SampleRow.IsNumber) || first[2].StartsWith('{'))
        {
            return false;
        }

        var ids = rest.SelectMany(row => row.Cells.Take(2)).ToHashSet();
        var recurs = ids.Contains(first[0]) || ids.Contains(first[1]);
        var stem = ColumnNames.Stem(first[0]);
        var isNumberedLikeIds = stem != first[0] && ids.Any(id => id != stem && ColumnNames.Stem(id) == stem);
        var isLikeIds = isNumberedLikeIds || (ids.Count > 0 && ids.Append(first[0]).Append(first[1]).All(id => id.Length == 1));
        var topsNumbers = Enumerable.Range(0, first.Width).Any(column =>
            !SampleRow.IsNumber(first[column]) && AreNumbers(rest, column) && (column >= 2 || AreNumbers(rest, 1 - column) || rest.Count >= TellingRows));
        var isDelimited = sample.Separator != LineShape.Blanks;
        if (!ColumnNames.LookLikeHeader(first.Cells) && !first.Cells.Skip(2).Any(ColumnNames.IsWeight))
        {
            if (recurs || !topsNumbers)
            {
                var isLonePair = ColumnNames.ArePair(first[0], first[1]) && !rest.Any(row => ColumnNames.ArePair(row[0], row[1]));
                return !recurs && !isLikeIds && (beginsEachPart || (isDelimited && rest.Count > 0)) && Guess(first, isHeader: beginsEachPart || isLonePair);
            }

            return Guess(first, isHeader: true);
        }

        var isOwn = isDelimited && ColumnNames.AreOwn(first.Cells);
        if (topsNumbers || first.Width > 2 || (!recurs && (isOwn || !isLikeIds)))
        {
            return true;
        }

        DoubtfulNames = first.Cells;
        return !isNumberedLikeIds && Guess(first, isOwn);
    }

    private bool Guess(SampleRow first, bool isHeader)
    {
        DoubtfulNames = isHeader ? first.Cells : DoubtfulNames;
        Warnings.Add($"line {first.Line} ({Words.Show(first[0])}, {Words.Show(first[1])}) is read as "
            + (isHeader ? "a header; if it is an edge, give --header no" : "an edge; if it is a header, give --header yes"));
        return isHeader;
    }
}
