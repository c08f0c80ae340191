using System.Reflection;

namespace MpiConnectivity.App;

/// <summary>
/// Sets a graph verb's options from the usual command line, which has only operands, switches, and options followed by
/// their values. The full parser takes a quarter of a small run to start, so it gets only the other lines, right or wrong.
/// </summary>
internal static class PlainArguments
{
    /// <param name="args">The verb, and all that follows it.</param>
    /// <returns>Whether the line was of that form. If not, some options may have been set.</returns>
    public static bool TryApply(IReadOnlyList<string> args, GraphVerb verb)
    {
        var unused = Verbs.OptionsOf(verb).ToList();
        var operands = new List<string>();
        for (var at = 1; at < args.Count; at++)
        {
            var word = args[at];
            if (IsValue(word))
            {
                operands.Add(word);
                continue;
            }

            var index = unused.FindIndex(entry => word == $"--{entry.Option.LongName}" || (entry.Option.ShortName.Length > 0 && word == $"-{entry.Option.ShortName}"));
            if (index < 0 || !TrySet(verb, unused[index].Property, args, ref at))
            {
                return false;
            }

            unused.RemoveAt(index);
        }

        verb.Operands = operands;
        return !unused.Exists(entry => entry.Option.Required || entry.Option.Default is not null);
    }

    private static bool IsValue(string word) => word is [not '-', ..];

    private static bool TrySet(GraphVerb verb, PropertyInfo property, IReadOnlyList<string> args, ref int at)
    {
        object? value = property.PropertyType == typeof(bool) ? true
            : property.PropertyType == typeof(string) && ++at < args.Count && IsValue(args[at]) ? args[at]
            : null;
        if (value is not null)
        {
            property.SetValue(verb, value);
        }

        return value is not null;
    }
}
