using System.Text;
using System.Text.Json;
using MpiConnectivity.Collectives;

namespace MpiConnectivity.App;

/// <summary>What some files of JSON lines hold: run records, failed points of studies, and what <c>doctor</c> measured.</summary>
internal sealed class RecordSet
{
    private readonly List<FailedPoint> failures = [];

    /// <summary>The point is null for a run that was made outside any study.</summary>
    public List<(StudyPoint? Point, Measurement Run)> Runs { get; } = [];

    /// <summary>The last failure of each point that has never succeeded.</summary>
    public IEnumerable<FailedPoint> Failures => failures.GroupBy(failure => failure.Point).Where(tries => !Has(tries.Key)).Select(tries => tries.Last());

    /// <summary>As the last record of <c>doctor</c> has it.</summary>
    public Network? Network { get; private set; }

    public bool Has(StudyPoint point) => Runs.Exists(run => run.Point == point);

    /// <returns>The length of a last line that was cut off while it was written, and is passed over; else 0.</returns>
    public int AddFile(string path, ReadOnlySpan<byte> bytes)
    {
        var number = 0;
        foreach (var range in bytes.Split((byte)'\n'))
        {
            var line = bytes[range].TrimStart("\uFEFF \t\r"u8);
            number++;
            try
            {
                Add(line);
            }
            catch (JsonException) when (range.End.Value == bytes.Length && BeginsLikeARecord(line))
            {
                return bytes[range].Length;
            }
            catch (NotSupportedException newer)
            {
                throw new JobFailedException(FailureKind.BadInput, $"{path}:{number}: {newer.Message}");
            }
            catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
            {
                var cause = error switch { FormatException => error.Message, JsonException => "the line is not one JSON object", _ => "a field is of the wrong type" };
                throw new JobFailedException(FailureKind.BadInput, $"{path}:{number}: not a run record: {cause}");
            }
        }

        return 0;
    }

    public void Add(ReadOnlySpan<byte> line)
    {
        if (line.IsEmpty)
        {
            return;
        }

        var record = JsonElement.Parse(line);
        RecordFormat.RequireKnownSchema(record);
        var point = record.TryGetProperty("study", out var study) ? StudyPoint.Read(study) : null;
        if (point is not null && record.TryGetProperty("error", out var error))
        {
            failures.Add(new(point, record.Field("exit_code").GetInt32(), error.ToString()));
        }
        else if (record.Field("command").ValueEquals("doctor"))
        {
            Network = Network.Measured(record) ?? Network;
        }
        else
        {
            Runs.Add((point, new(record)));
        }
    }

    private static bool BeginsLikeARecord(ReadOnlySpan<byte> line) =>
        RecordFormat.Opening.StartsWith(Encoding.UTF8.GetString(line[..Math.Min(line.Length, RecordFormat.Opening.Length)]), StringComparison.Ordinal);
}
