using System.Reflection;
using CommandLine;
using MpiConnectivity.Collectives;

namespace MpiConnectivity.App;

/// <summary>A verb of the command. It has a <see cref="VerbAttribute"/> and a place in <see cref="Verbs"/>, and its properties are its options.</summary>
internal abstract class Command
{
    [Value(0)]
    public IEnumerable<string> Operands { get; set; } = [];

    public string Name => GetType().GetCustomAttribute<VerbAttribute>()!.Name;

    /// <summary>The operands as help shows them, such as <c>GRAPH</c>. One that ends in <c>...</c> may be given many times.</summary>
    public abstract string Synopsis { get; }

    /// <summary>Command lines for help, each without the program's name.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>What help says between the usage line and the options.</summary>
    public virtual string Remarks => "";

    /// <summary>Does the verb's work. Any way but success is a <see cref="JobFailedException"/>.</summary>
    public abstract void Execute(Host host);

    /// <summary>An option's text in help, or null to leave it out.</summary>
    public virtual string? HelpFor(OptionAttribute option) => option.HelpText;

    protected static JobFailedException Usage(string message) => new(FailureKind.Usage, message);
}
