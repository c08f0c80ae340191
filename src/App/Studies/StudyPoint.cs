using System.Text.Json;
using System.Text.Json.Nodes;

namespace MpiConnectivity.App;

/// <summary>What all points of one study share.</summary>
/// <param name="Arguments">The verb and what follows it, as a shell would take them, before any graph has grown.</param>
internal sealed record StudyPlan(string Mode, string Launcher, string Arguments)
{
    public const string Strong = "strong";
    public const string Weak = "weak";
}

/// <summary>One run of a study. Its line in the study's file names it under <c>study</c>.</summary>
/// <param name="Algorithm">Null leaves it to the plan's arguments.</param>
internal sealed record StudyPoint(StudyPlan Plan, string? Algorithm, int Ranks, int Repeats)
{
    public string Label => $"{(Algorithm is null ? "" : $"{Algorithm} on ")}{Ranks} rank{(Ranks == 1 ? "" : "s")}";

    public static StudyPoint Read(JsonElement study) => new(
        new(study.Field("mode").ToString(), study.Field("launcher").ToString(), study.Field("arguments").ToString()),
        study.Field("algorithm").GetString(),
        study.Field("ranks").GetInt32(),
        study.Field("repeat").GetInt32());

    /// <summary>A run record, or a failure's, as this point's line.</summary>
    public string Line(JsonObject record)
    {
        record["study"] = new JsonObject
        {
            ["mode"] = Plan.Mode,
            ["launcher"] = Plan.Launcher,
            ["arguments"] = Plan.Arguments,
            ["algorithm"] = Algorithm,
            ["ranks"] = Ranks,
            ["repeat"] = Repeats,
        };
        return record.ToJsonString();
    }
}

/// <summary>A point that gave no record.</summary>
internal sealed record FailedPoint(StudyPoint Point, int ExitCode, string Error);
