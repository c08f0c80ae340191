using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using CommandLine;
using MpiConnectivity.Collectives;

namespace MpiConnectivity.App;

/// <summary>The verbs, and their names and options as their attributes give them.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Rooted)]
[UnconditionalSuppressMessage("Trimming", "IL2072", Justification = Rooted)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Rooted)]
internal static class Verbs
{
    private const string Rooted = "This assembly is a trimmer root.";

    // Searching the assembly for them would add a tenth to a small run.
    private static readonly Type[] Types =
    [
        typeof(ComponentsVerb), typeof(MsfVerb), typeof(ForestVerb), typeof(TreeVerb), typeof(BridgesVerb), typeof(CyclesVerb), typeof(MisVerb),
        typeof(SortVerb), typeof(ConvertVerb), typeof(VerifyVerb), typeof(ScaleVerb), typeof(ReportVerb), typeof(DoctorVerb),
    ];

    public static IEnumerable<(VerbAttribute Verb, Type Type)> All => Types.Select(type => (type.GetCustomAttribute<VerbAttribute>()!, type));

    /// <summary>The names of those that work on a graph, in order.</summary>
    public static string[] OfGraphs => [.. All.Where(entry => entry.Type.IsSubclassOf(typeof(GraphVerb))).Select(entry => entry.Verb.Name).Order()];

    public static Command Create(string name) => (Command)Activator.CreateInstance(
        All.FirstOrDefault(entry => entry.Verb.Name == name).Type ?? throw new JobFailedException(
            FailureKind.Usage,
            $"'{name}' is not a verb; the verbs are {string.Join(", ", All.Select(entry => entry.Verb.Name).Order())}"))!;

    /// <summary>The verb's own options first, then those that it inherits.</summary>
    public static IEnumerable<(OptionAttribute Option, PropertyInfo Property)> OptionsOf(Command command) =>
        from property in command.GetType().GetProperties()
        let option = property.GetCustomAttribute<OptionAttribute>()
        where option is not null
        select (option, property);
}
