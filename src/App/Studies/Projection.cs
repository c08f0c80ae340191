namespace MpiConnectivity.App;

/// <summary>The three terms of a modelled time, in seconds.</summary>
internal readonly record struct ModelledTime(double Local, double Latency, double Transfer)
{
    public double Seconds => Local + Latency + Transfer;
}

/// <summary>The model's value for a point that it was not fitted to.</summary>
internal sealed record ModelCheck(string Quantity, int Ranks, double Modelled, double Measured, Func<double, string> Format)
{
    public double Error => (Modelled - Measured) / Measured;
}

/// <summary>
/// Carries a series past its largest run: time = local work + rounds × a round's latency + bytes ÷ bandwidth. Rounds and
/// bytes are exact even on thread ranks, so they are extrapolated; only local work comes from a clock. See docs/scaling.md.
/// </summary>
internal sealed class Projection
{
    public const int MostRanks = 65_536;

    private const int FittedPoints = 3;

    private readonly Measurement[] points;
    private readonly Network network;
    private readonly bool isWeak;
    private readonly double imbalance;

    private Projection(Measurement[] points, Measurement[] fitted, Network network, bool isWeak)
    {
        (this.points, this.network, this.isWeak, Last) = (points, network, isWeak, points[^1]);
        RoundsPerDoubling = Math.Max(0, Slope(fitted, run => run.Rounds));
        BytesExponent = Slope(fitted, run => Math.Log2(run.BytesPerRank));
        imbalance = Last.Imbalance;
    }

    public Measurement Last { get; }

    public double RoundsPerDoubling { get; }

    /// <summary>A rank's bytes grow as p to this power.</summary>
    public double BytesExponent { get; }

    /// <summary>The run whose clock gives the local work: the largest with a core for each rank.</summary>
    public Measurement Clocked => ClockedIn(points);

    /// <summary>Null unless two runs on several ranks are like the largest.</summary>
    public static Projection? Of(Measurement[] points, Network network, bool isWeak)
    {
        Measurement[] fitted = [.. points.Where(run => run.Ranks > 1 && run.TotalBytes > 0 && IsAlike(run, points[^1])).TakeLast(FittedPoints)];
        return fitted.Length >= 2 && fitted[^1] == points[^1] ? new(points, fitted, network, isWeak) : null;
    }

    public double Rounds(double ranks) => Last.Rounds + (RoundsPerDoubling * Math.Log2(ranks / Last.Ranks));

    public double BytesPerRank(double ranks) => Last.BytesPerRank * Math.Pow(ranks / Last.Ranks, BytesExponent);

    public ModelledTime At(double ranks) =>
        Time(Clocked, ranks, isWeak ? Last.Work * ranks / Last.Ranks : Last.Work, Rounds(ranks), BytesPerRank(ranks) * imbalance, Last.Routing);

    /// <summary>What a measured run would take on this network, from its own counts.</summary>
    public ModelledTime At(Measurement run) => Time(Clocked, run);

    /// <summary>Each time that a clock can check, from the runs before it; and the largest run's counts, from a fit without it.</summary>
    public IEnumerable<ModelCheck> Checks()
    {
        foreach (var (index, run) in points.Index().Skip(1).Where(entry => !entry.Item.IsCrowded))
        {
            yield return new("time", run.Ranks, Time(ClockedIn(points[..index]), run).Seconds, run.Seconds, Units.Seconds);
        }

        if (Of(points[..^1], network, isWeak) is { } without && IsAlike(without.Last, Last))
        {
            yield return new("rounds", Last.Ranks, without.Rounds(Last.Ranks), Last.Rounds, Units.Number);
            yield return new("bytes sent a rank", Last.Ranks, without.BytesPerRank(Last.Ranks), Last.BytesPerRank, Units.Bytes);
        }
    }

    /// <summary>Another routing, or another choice by <c>auto</c>, makes the counts jump.</summary>
    private static bool IsAlike(Measurement run, Measurement other) => (run.Routing, run.Chosen) == (other.Routing, other.Chosen);

    private static Measurement ClockedIn(Measurement[] points) => points.LastOrDefault(run => !run.IsCrowded) ?? points[0];

    /// <summary>Where ranks share cores, the ledger's times overlap; all cores' time is then the best bound there is.</summary>
    private static double CoreSeconds(Measurement run) => run.IsCrowded ? run.Seconds * run.Cores : run.Computation.Sum(phase => phase.Compute) * run.Ranks;

    /// <summary>By least squares, against log₂ p.</summary>
    private static double Slope(Measurement[] runs, Func<Measurement, double> value)
    {
        var middle = runs.Average(run => Math.Log2(run.Ranks));
        return runs.Sum(run => (Math.Log2(run.Ranks) - middle) * value(run)) / runs.Sum(run => Math.Pow(Math.Log2(run.Ranks) - middle, 2));
    }

    private ModelledTime Time(Measurement clocked, Measurement run) => Time(clocked, run.Ranks, run.Work, run.Rounds, run.BytesPerRank * run.Imbalance, run.Routing);

    private ModelledTime Time(Measurement clocked, double ranks, double work, double rounds, double busiestBytes, string routing) => new(
        CoreSeconds(clocked) * (work / clocked.Work) / ranks,
        rounds * network.Latency * Network.LatenciesInRound(ranks, routing == "grid"),
        busiestBytes / network.Bandwidth);
}
