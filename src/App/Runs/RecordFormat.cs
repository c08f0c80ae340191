using System.Buffers;
using System.Text;
using System.Text.Json;

namespace MpiConnectivity.App;

/// <summary>What the lines of runs, studies and <c>doctor</c> share. Users keep them, so every release reads all earlier schemas.</summary>
internal static class RecordFormat
{
    /// <summary>It rises only when a field goes or changes its meaning. Readers pass over fields that they do not know.</summary>
    public const int Schema = 1;

    /// <summary>How every record begins, by which it is found among other output.</summary>
    public const string Opening = "{\"schema\"";

    /// <summary>One JSON object on one line: the schema, the program's version, the command, and then the given fields.</summary>
    public static string Line(string command, Action<Utf8JsonWriter> writeFields)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteNumber("schema", Schema);
            json.WriteString("version", Dispatcher.Version);
            json.WriteString("command", command);
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <exception cref="FormatException">The record has no schema.</exception>
    /// <exception cref="NotSupportedException">A later release wrote it, in a schema that this one does not know.</exception>
    public static void RequireKnownSchema(JsonElement record)
    {
        var schema = record.Field("schema").Count();
        if (schema == 0)
        {
            throw new FormatException("there is no schema 0");
        }

        if (schema > Schema)
        {
            throw new NotSupportedException($"the record has schema {schema}, and mpiconn {Dispatcher.Version} reads up to schema {Schema}: open it with a newer mpiconn");
        }
    }
}
