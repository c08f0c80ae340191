using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HdrHistogram;
using MpiConnectivity.App;

namespace MpiConnectivity.Tests;

internal sealed partial class ReportTests : OutputFolder
{
    private static readonly Lazy<string> RealRecord = new(() => Cli.Run("components", "gen:path,n=1001", "--algorithm", "hooking", "--ranks", "2", "--json").Succeeded());

    [Test]
    public void ThePageStandsAloneAndItsFilesAreBesideIt()
    {
        var page = Report([Run(1, 8), Run(2, 5), Run(4, 4), Run(8, 4)], "--latency", "5us", "--bandwidth", "1GB/s");
        Assert.That(page, Does.Not.Contain("<script").And.Not.Contain("src=").And.Contain("This is a projection"));
        Assert.That(Links().Matches(page).Select(link => At(link.Groups[1].Value)), Is.EquivalentTo(Directory.GetFiles(At("page-figures"))));
        Assert.That(Ids().Matches(page).Select(id => id.Value), Is.Unique);
        Assert.That(Directory.GetFiles(At("page-figures"), "*.svg").Select(path => XElement.Load(path).Name.ToString()), Is.All.EqualTo("{http://www.w3.org/2000/svg}svg"));
        Assert.That(Figure("speed-up.csv"), Does.EndWith("hooking,1,1,false\nhooking,2,1.6,false\nhooking,4,2,false\nhooking,8,2,true\n"));
        Assert.That(Figure("efficiency.csv"), Does.EndWith("hooking,2,0.8,false\nhooking,4,0.5,false\nhooking,8,0.25,true\n"));
    }

    [Test]
    public void UsersTextStaysText()
    {
        const string Text = "=<img onerror=\"x\">&^{\u0001";
        JsonNode[] records = [Run(2, 1), Run(4, 1)];
        foreach (var record in records)
        {
            (record["input"], record["requested_algorithm"], record["routing"], record["ledger"]![1]!["phase"]) = (Text, Text, Text, $"compute/{Text}");
        }

        var page = Report(records, "--title", Text, "--latency", "5us", "--bandwidth", "1GB");
        Assert.That(page, Does.Not.Contain("<img").And.Contain("&lt;img"));
        Assert.That(Figure("points.csv"), Does.Contain("\n\"'=<img onerror=\"\"x\"\">"));
    }

    [Test]
    public void TheHistogramLogReadsBack()
    {
        var record = Run(2, 1);
        Report([record]);
        using var log = new HistogramLogReader(File.OpenRead(At("page-figures/round-nanoseconds.hlog")));
        var rounds = log.ReadHistograms().Where(histogram => histogram.Tag.StartsWith("hooking/p2/compute", StringComparison.Ordinal));
        Assert.That(rounds.Sum(histogram => histogram.TotalCount), Is.EqualTo(2 * (long)JsonNode.Parse(RealRecord.Value)!["rounds"]!));

        var packed = Convert.FromBase64String(Figure("rank-bytes.hlog").Split(',')[^1]);
        using var plain = new MemoryStream();
        new ZLibStream(new MemoryStream(packed[8..]), CompressionMode.Decompress).CopyTo(plain);
        Assert.That((packed[^2] << 8) | packed[^1], Is.EqualTo((1 + plain.ToArray().Sum(value => value)) % 65521), "the low half of zlib's checksum");
    }

    [Test]
    public void TheProjectionFollowsItsModel()
    {
        Measurement[] points = [.. ((int[])[4, 16, 64, 256]).Select(ranks => new Measurement(System.Text.Json.JsonElement.Parse(Run(ranks, 1).ToJsonString())))];
        var model = Projection.Of(points, new(Latency: 3e-6, Bandwidth: 1e9, ""), isWeak: false)!;
        var (time, clocked) = (model.At(65_536), points[0].Computation.Sum(phase => phase.Compute));
        Assert.That(time.Latency, Is.EqualTo(170 * 1e-6 * (32 + 255)).Within(1e-6).Percent);
        Assert.That(time.Transfer, Is.EqualTo(256_000 * points[^1].Imbalance / 1e9).Within(1e-6).Percent);
        Assert.That(time.Local, Is.EqualTo(clocked * 4 / 65_536).Within(1e-6).Percent);
        Assert.That(model.Checks().Select(check => check.Error), Has.Exactly(2).Items.And.All.Zero.Within(1e-9));
    }

    [Test]
    public void ImbalanceIsThePeakOverTheMeanOfTheLargestLoads()
    {
        var loads = new LongHistogram(1000, 2);
        Array.ForEach([1, 1, 1, 1, 10, 10, 10, 90], load => loads.RecordValue(load));
        Assert.That(Histograms.PeakOverMean(loads, 4), Is.EqualTo(3));
    }

    [Test]
    public void DoctorsRecordSuppliesTheNetwork()
    {
        var doctor = JsonNode.Parse("""{"schema":1,"command":"doctor","ranks":2,"transport":"openmpi","nodes":2,"latency_seconds":7e-6,"bandwidth_bytes_per_second":1048576}""")!;
        Assert.That(System.Net.WebUtility.HtmlDecode(Report([Run(2, 1), Run(4, 1), doctor])), Does.Contain("L = 7 µs and bandwidth = 1 MiB/s, measured by doctor"));
    }

    [TestCase("components gen:path,n=1 --ranks 1")]
    [TestCase("msf gen:gnm,n=5,m=0 --ranks 3")]
    [TestCase("convert gen:path,n=5 --ranks 2 -o /dev/null")]
    public void AnyRunCanBeDrawn(string command) =>
        Assert.That(Report([JsonNode.Parse(Cli.Run([.. command.Split(' '), "--json"]).Succeeded())!]), Does.Contain("<svg").And.Not.Contain("NaN").And.Not.Contain("exception").IgnoreCase);

    [TestCase("", "there is no run record")]
    [TestCase("\n1 2\n", "r.jsonl:2: not a run record")]
    [TestCase("{\"schema\":0}\n", "no schema 0")]
    [TestCase("{\"schema\":1,\"command\":\"msf\"}\n", "no field 'input'")]
    [TestCase("[]\n", "wrong type")]
    public void WhatIsNoRecordIsBadInput(string text, string cause)
    {
        Assert.That(Cli.Run("report", Saved("r.jsonl", text), "-o", At("page.html")).Failed(3), Does.Contain(cause));
        Assert.That(Files, Has.Length.EqualTo(1));
    }

    [Test]
    public void AnEmptyNameIsWrongUsage() => Assert.That(Cli.Run("report", "r.jsonl", "", "-o", At("page.html")).Failed(2), Does.Contain("empty name"));

    /// <summary>A real record as if from four cores, with 10 + 10 log₂ p rounds and 1000 √p bytes a rank.</summary>
    private static JsonNode Run(int ranks, double seconds)
    {
        var record = JsonNode.Parse(RealRecord.Value)!;
        (record["ranks"], record["cores"], record["routing"], record["seconds"]!["compute"]) = (ranks, 4, "grid", seconds);
        (record["rounds"], record["total_bytes"]) = (10 + (10 * int.Log2(ranks)), (long)(1000 * Math.Sqrt(ranks) * ranks));
        return record;
    }

    [GeneratedRegex("href=\"([^\"]*)\"")]
    private static partial Regex Links();

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Ids();

    private string Report(JsonNode[] records, params string[] options)
    {
        Cli.Run(["report", Saved("r.jsonl", string.Join('\n', records.Select(record => record.ToJsonString()))), "-o", At("page.html"), .. options]).Succeeded();
        return File.ReadAllText(At("page.html"));
    }

    private string Figure(string name) => File.ReadAllText(At($"page-figures/{name}"));
}
