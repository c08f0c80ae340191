namespace MpiConnectivity.Formats;

/// <summary>Finds the columns of the vertex and of its value. What it only guesses it warns of, and a choice among several it refuses.</summary>
internal static class ValueColumns
{
    /// <param name="names">Null if there is no header.</param>
    public static ColumnChoice Choose(string[]? names, int width, List<SampleRow> records, List<string> warnings)
    {
        const string Advice = "a header that names them vertex and value settles it";
        if (names is null)
        {
            warnings.AddRange(width > 2 ? [$"of {width} columns, the first two are read as the vertex and its value; {Advice}"] : []);
            return new(0, 0, 1);
        }

        bool HoldsNumbers(int column) => records.Count == 0 || records.Exists(row => SampleRow.IsNumber(row[column]));
        int Only(List<int> columns, string role) => columns is [var only] ? only
            : throw new BadInputException($"it is not clear which of the columns {string.Join(", ", names.Take(20).Select(Words.Show))} holds the {role}; name that one, and no other, {role}");

        // An index column counts only where too few others are left, as when pandas saves a series.
        var named = Enumerable.Range(0, names.Length).Where(column => !ColumnNames.IsRowNumber(names[column])).ToList();
        var columns = named.Count >= 2 ? named : [.. Enumerable.Range(0, Math.Max(2, Array.FindLastIndex(names, name => name.Length > 0) + 1))];
        var (vertices, values) = (ColumnNames.Vertices(names), ColumnNames.Values(names));
        var isVertexNamed = vertices.Count > 0;
        if (values.Count == 0)
        {
            var numbers = columns.FindAll(column => !vertices.Contains(column) && HoldsNumbers(column));
            values = numbers.Count == 1 ? numbers : !isVertexNamed && columns.Count == 2 ? columns[1..] : [.. columns.Except(vertices)];
        }

        var value = Only(values.FindAll(column => names[column].Length > 0), "value");
        var vertex = Only(isVertexNamed ? vertices : [.. columns.Except(values)], "vertex");
        var choice = new ColumnChoice(vertex, vertex, value);
        var mayBeSwapped = named.Count >= 2 && !ColumnNames.Values(names).Contains(value) && HoldsNumbers(vertex);
        var mayBeIndexed = columns[0] > 0 && HoldsNumbers(vertex);
        if (!isVertexNamed && (mayBeSwapped || mayBeIndexed))
        {
            warnings.Add($"the columns {string.Join(" and ", choice.Describe(names)[1..])} are read as the vertex and its value; {Advice}");
        }

        return choice;
    }
}
