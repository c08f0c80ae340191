using BenchmarkDotNet.Attributes;
using MpiConnectivity.Collectives;
using MpiConnectivity.Partitioning;

namespace MpiConnectivity.Kernels;

/// <summary>2²⁴ random ids of 64 bits, 2²⁰ of them distinct, get their codes. The limit reads one cache line for each, in a table of the least size.</summary>
public class Numbering : Kernel
{
    private const int WordsPerLine = 8;

    private static readonly long Distinct = 1 << 20 >> Shrink;

    private Slice<long> ids;
    private Slice<uint> codes;
    private Slice<long> table;

    [Benchmark(Baseline = true)]
    public long ReadALineForEach()
    {
        long sum = 0;
        foreach (var id in ids)
        {
            sum += table[WordsPerLine * (long)Word.Scale((ulong)id, (ulong)table.Count / WordsPerLine)];
        }

        return sum;
    }

    [Benchmark]
    public long Encode()
    {
        using var numbers = new NumberTable();
        numbers.Encode(ids.Span, codes.Span, stillToCome: 0);
        return numbers.Count;
    }

    protected override void Prepare()
    {
        codes = RandomNumbers(16 * Distinct, Distinct);
        ids = Buffer<long>.Of(Array.ConvertAll(codes.ToArray(), number => (long)Seed.Mix(number)));
        table = Buffer<long>.Filled(Distinct * (sizeof(long) + sizeof(uint)) / sizeof(long), 1);
        Require(Encode() == ids.ToArray().Distinct().Count(), "the number of distinct ids");
    }
}
