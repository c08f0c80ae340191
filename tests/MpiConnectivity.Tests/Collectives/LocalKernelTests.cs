using MpiConnectivity.Collectives;
using WideEdge = MpiConnectivity.Partitioning.WeightedEdge<ulong, ulong>;

namespace MpiConnectivity.Tests;

internal sealed class LocalKernelTests
{
    [Test]
    public unsafe void OnlyTheLowestBitOfAMarkChooses([Values(0, 1, 63, 64, 65, 1000)] int count)
    {
        var (marks, places) = (new byte[count], new int[count]);
        new Random(count).NextBytes(marks);
        fixed (byte* first = marks)
        fixed (int* target = places)
        {
            Assert.That(places[..Marks.Places(first, count, target)], Is.EqualTo(Enumerable.Range(0, count).Where(place => marks[place] % 2 == 1)));
        }
    }

    [Test]
    public void RadixSortFitsARanksStackWhenEveryDigitSplitsOffLittle([Values(5000, 50_000)] int equals)
    {
        // One key of each length in each word, so that the bulk goes down through every digit of all three.
        var outliers = Enumerable.Range(0, 64).Select(bits => ulong.MaxValue >> bits).SelectMany(key => (WideEdge[])[new(0, 0, key), new(key, 0, 0), new(0, key, 0)]);
        WideEdge[] edges = [.. outliers, .. new WideEdge[equals]];
        var sorted = Ranks.Run(2, _ =>
        {
            using var records = Buffer<WideEdge>.Of(edges);
            records.SortLocally();
            return records.ToArray();
        });
        Assert.That(sorted[1].SequenceEqual(edges.OrderBy(edge => (edge.Weight, edge.U, edge.V))));
    }
}
