using System.Globalization;

namespace MpiConnectivity.Formats;

/// <summary>Which columns of a table hold an edge, from 0.</summary>
/// <param name="W">−1 if there is no weight.</param>
internal readonly record struct ColumnChoice(int U, int V, int W)
{
    public bool HasWeight => W >= 0;

    /// <summary>How many columns a record must have.</summary>
    public int Needed => Math.Max(Math.Max(U, V), W) + 1;

    /// <summary>The columns that the user gave, or else those that the names suggest.</summary>
    public static ColumnChoice Of(string[] names, string? given)
    {
        if (given is not null)
        {
            return Given(given, names);
        }

        var weight = Array.FindIndex(names, ColumnNames.IsWeight);
        if (ColumnNames.Ends(names) is var (u, v))
        {
            return new(u, v, weight);
        }

        var others = Enumerable.Range(0, names.Length).Where(column => column != weight).ToList();
        while (others.Count > 2 && ColumnNames.IsRowNumber(names[others[0]]))
        {
            others.RemoveAt(0);
        }

        if (others.Count > 2 && ColumnNames.ArePair(names[others[1]], names[others[2]]))
        {
            others.RemoveAt(0);
        }

        return others.Count >= 2 ? new(others[0], others[1], weight) : throw new BadInputException("there are no two columns for the ends of an edge");
    }

    /// <param name="names">Null if there is no header.</param>
    public static ColumnChoice Given(string given, string[]? names)
    {
        var columns = Parts(given).Select(part => Find(part, names)).ToArray();
        return columns.Distinct().Count() < columns.Length ? throw new BadInputException("--columns names one column twice") { IsUsage = true }
            : new(columns[0], columns[1], columns.Length > 2 ? columns[2] : -1);
    }

    /// <summary>The columns that the user gave by name.</summary>
    public static string[] NamesIn(string? given) => given is null ? [] : [.. Parts(given).Where(part => Number(part) is null)];

    /// <summary>The chosen columns by name, or by number from 1 if there is no header.</summary>
    public string[] Describe(string[]? names) => [.. new[] { U, V, W }.Where(column => column >= 0)
        .Select(column => column < names?.Length && names[column].Length > 0 ? Words.Show(names[column])[1..^1] : (column + 1).ToString(CultureInfo.InvariantCulture))];

    private static string[] Parts(string given) =>
        given.Split(',', StringSplitOptions.TrimEntries) is { Length: 2 or 3 } parts && parts.All(part => part.Length > 0 && Number(part) is null or > 0) ? parts
        : throw new BadInputException($"--columns takes U,V or U,V,W, as names or as numbers from 1, not {Words.Show(given)}") { IsUsage = true };

    private static int? Number(string part) => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static int Find(string part, string[]? names)
    {
        if (Number(part) is { } number)
        {
            return number <= (names?.Length ?? number) ? number - 1 : throw new BadInputException($"--columns asks for column {number}, and there are {names!.Length}");
        }

        if (names is null)
        {
            throw new BadInputException($"--columns names {Words.Show(part)}, but there is no header; give numbers") { IsUsage = true };
        }

        var column = Array.IndexOf(names, part) is >= 0 and var exact ? exact : Array.FindIndex(names, name => name.Trim().Equals(part, StringComparison.OrdinalIgnoreCase));
        return column >= 0 ? column : throw new BadInputException($"--columns names {Words.Show(part)}, but the columns are {string.Join(", ", names.Take(20).Select(Words.Show))}");
    }
}
