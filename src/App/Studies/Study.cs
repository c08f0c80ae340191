namespace MpiConnectivity.App;

/// <summary>One algorithm's runs, one for each rank count, ascending.</summary>
internal sealed record Series(string Label, Measurement[] Points)
{
    public Measurement Base => Points[0];

    /// <summary>Work done in a second, against the run with the fewest ranks. Where the graph grows, that is the scaled speed-up.</summary>
    public double SpeedUp(Measurement run) => run.Work / run.Seconds / (Base.Work / Base.Seconds);

    public double Efficiency(Measurement run) => SpeedUp(run) * Base.Ranks / run.Ranks;
}

/// <summary>Runs that can be compared: those of one plan, or loose records of one verb on one graph.</summary>
internal sealed class Study
{
    private readonly Measurement[] runs;

    private Study(StudyPlan plan, Measurement[] runs, FailedPoint[] failures, bool isPlanned)
    {
        (Plan, this.runs, Failures, IsPlanned) = (plan, runs, failures, isPlanned);

        // A setting earns a place in the labels only if it tells apart two runs that are otherwise the same point.
        string[] varied = [.. runs.SelectMany(run => run.Settings.Keys).Distinct().Where(name => runs
            .GroupBy(run => (run.Algorithm, run.Ranks))
            .Any(alike => alike.Select(run => run.Settings.GetValueOrDefault(name)).Distinct().Count() > 1))];
        Series =
        [
            .. from run in runs
               group run by string.Join(", ", varied.Where(run.Settings.ContainsKey).Select(name => $"{name} {run.Settings[name]}").Prepend(run.Algorithm)) into series
               select new Series(series.Key, [.. series.GroupBy(run => run.Ranks).OrderBy(alike => alike.Key).Select(Median)]),
        ];
    }

    public StudyPlan Plan { get; }

    /// <summary>Whether <c>scale</c> made it. Loose records do not show every option that changes an answer, so theirs are not compared.</summary>
    public bool IsPlanned { get; }

    public bool IsWeak => Plan.Mode == StudyPlan.Weak;

    public Series[] Series { get; }

    public IEnumerable<Measurement> Points => Series.SelectMany(series => series.Points);

    public FailedPoint[] Failures { get; }

    /// <summary>Whether some point was run more than once, so that it shows its median run.</summary>
    public bool HasRepeatedRuns => runs.Length > Points.Count();

    /// <summary>Whether any two runs had the same graph, so that their answers can be compared.</summary>
    public bool ComparesAnswers => IsPlanned && runs.DistinctBy(run => run.Input).Count() < runs.Length;

    /// <summary>Each answer on which two runs on one graph differ, in words.</summary>
    public IEnumerable<string> Disagreements =>
        from run in runs
        where IsPlanned
        from answer in run.Answer
        let first = runs.First(other => other.Input == run.Input && other.Answer.ContainsKey(answer.Key))
        where first.Answer[answer.Key] != answer.Value
        select $"{answer.Key} is {first.Answer[answer.Key]} by {first.Algorithm} with p = {first.Ranks}, but {answer.Value} by {run.Algorithm} with p = {run.Ranks}";

    /// <summary>In the order in which they first appear.</summary>
    public static Study[] In(RecordSet records)
    {
        var runs = records.Runs.ToLookup(entry => (Plan: entry.Point?.Plan ?? PlanOfLoose(entry.Run), IsPlanned: entry.Point is not null), entry => entry.Run);
        var failures = records.Failures.ToLookup(failure => (failure.Point.Plan, IsPlanned: true));
        var keys = runs.Select(group => group.Key).Union(failures.Select(group => group.Key));
        return [.. keys.Select(key => new Study(key.Plan, [.. runs[key]], [.. failures[key]], key.IsPlanned))];
    }

    private static StudyPlan PlanOfLoose(Measurement run) => new(StudyPlan.Strong, run.Transport, $"{ShellWords.Quoted([run.Command, run.Input])} {run.Variant}".TrimEnd());

    private static Measurement Median(IEnumerable<Measurement> runs) => runs.OrderBy(run => run.Seconds).ElementAt((runs.Count() - 1) / 2);
}
