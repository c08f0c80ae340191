using System.Globalization;
using CommandLine;
using MpiConnectivity.Collectives;

namespace MpiConnectivity.App;

/// <summary>Turns a command line into a verb with its options set, or into a usage error.</summary>
internal static class Arguments
{
    private static readonly Lazy<Parser> Parser = new(CreateParser);

    /// <param name="args">The verb, and all that follows it.</param>
    /// <param name="synopsis">The operands expected, where they are not the verb's own.</param>
    public static Command Parse(IReadOnlyList<string> args, string? synopsis = null)
    {
        var command = Verbs.Create(args[0]);
        if (command is VerifyVerb)
        {
            // Its options are those of the verb that it checks, which only it can tell.
            command.Operands = [.. args.Skip(1)];
            return command;
        }

        var parsed = command is GraphVerb verb && PlainArguments.TryApply(args, verb) ? command : ParseInFull(args, command);
        RequireOperands(parsed, synopsis ?? parsed.Synopsis);
        return parsed;
    }

    /// <summary>Returns a new verb of the same kind.</summary>
    public static Command ParseInFull(IReadOnlyList<string> args, Command command)
    {
        var result = Parser.Value.ParseArguments(args, command.GetType());
        if (result is not Parsed<object> { Value: Command parsed })
        {
            throw Refusal(command, Describe(result.Errors.First(), command));
        }

        RequireValues(parsed, args);
        return parsed;
    }

    private static Parser CreateParser()
    {
        // The parser asks for the terminal's width. With TERM set, System.Console then writes escapes into the output.
        var terminal = Environment.GetEnvironmentVariable("TERM");
        Environment.SetEnvironmentVariable("TERM", null);
        var parser = new Parser(settings =>
        {
            settings.GetoptMode = true;
            settings.PosixlyCorrect = settings.AllowMultiInstance = settings.AutoHelp = settings.AutoVersion = false;
            settings.CaseInsensitiveEnumValues = true;
            settings.ParsingCulture = CultureInfo.InvariantCulture;
        });
        Environment.SetEnvironmentVariable("TERM", terminal);
        return parser;
    }

    private static string Describe(Error error, Command command) => error switch
    {
        UnknownOptionError unknown => $"{command.Name} has no option {(unknown.Token.Length > 1 ? "--" : "-")}{unknown.Token}",
        MissingValueOptionError missing => $"{Spelled(missing, command)} needs a value",
        RepeatedOptionError repeated => $"{Spelled(repeated, command)} is given twice",
        MissingRequiredOptionError required => $"{command.Name} needs {Spelled(required, command)}",
        NamedError named => $"{Spelled(named, command)} cannot take the value given",
        TokenError token => $"cannot understand '{token.Token}'",
        _ => "cannot understand the options",
    };

    private static string Spelled(NamedError error, Command command) => "--" + Verbs.OptionsOf(command)
        .Select(entry => entry.Option)
        .Where(option => option.ShortName.Length > 0 && (option.ShortName == error.NameInfo.ShortName || option.ShortName == error.NameInfo.LongName))
        .Select(option => option.LongName)
        .FirstOrDefault(error.NameInfo.LongName.Length > 0 ? error.NameInfo.LongName : error.NameInfo.ShortName);

    /// <summary>The parser lets pass an empty value, an option at the very end that has none, and a switch that has one.</summary>
    private static void RequireValues(Command command, IReadOnlyList<string> args)
    {
        string[] options = [.. args.TakeWhile(arg => arg != "--")];
        foreach (var (option, property) in Verbs.OptionsOf(command))
        {
            var (spelled, isSwitch) = ($"--{option.LongName}", property.PropertyType == typeof(bool));
            if (isSwitch && options.Any(arg => arg.StartsWith($"{spelled}=", StringComparison.Ordinal)))
            {
                throw Refusal(command, $"{spelled} takes no value");
            }

            var isLast = options.Length == args.Count && (args[^1] == spelled || (option.ShortName.Length > 0 && args[^1] == $"-{option.ShortName}"));
            if (!isSwitch && (isLast || property.GetValue(command) is ""))
            {
                throw Refusal(command, $"{spelled} needs a value");
            }
        }
    }

    private static void RequireOperands(Command command, string synopsis)
    {
        var (expected, given) = (synopsis.Split(' ', StringSplitOptions.RemoveEmptyEntries), command.Operands.ToArray());
        var needed = expected.Where(word => word is not ("--" or "...") && !word.StartsWith('[')).ToArray();
        if (given.Length < needed.Length || given.Take(needed.Length).Contains(""))
        {
            throw Refusal(command, $"{needed[given.TakeWhile(operand => operand.Length > 0).Count()].TrimEnd('.')} is missing");
        }

        if (given.Length > expected.Length && !synopsis.Contains("...", StringComparison.Ordinal))
        {
            throw Refusal(command, $"'{given[expected.Length]}' is one argument too many");
        }
    }

    private static JobFailedException Refusal(Command command, string cause) => new(FailureKind.Usage, $"{cause}; see 'mpiconn {command.Name} --help'");
}
