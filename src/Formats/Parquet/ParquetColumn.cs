using System.Globalization;
using System.Text.Unicode;
using Parquet.Meta;
using Encoding = System.Text.Encoding;

namespace MpiConnectivity.Formats;

/// <summary>What a column's logical type adds to its physical one.</summary>
/// <param name="Scale">For a decimal, the digits after its point.</param>
internal readonly record struct ParquetMeaning(bool IsUnsigned, int? Scale, bool IsUuid, bool IsHalf)
{
    private const int MostDecimalDigits = 76;

    public static ParquetMeaning Of(ThriftStruct element)
    {
        var (logical, converted) = (element.StructOrNull(SchemaField.LogicalType), (ConvertedType?)element.NumberOrNull(SchemaField.ConvertedType));
        var scale = logical?.StructOrNull(SchemaField.Decimal)?.Number(SchemaField.DecimalScale)
            ?? (converted == ConvertedType.DECIMAL ? element.NumberOrNull(SchemaField.Scale) ?? 0 : null);
        return new(
            logical?.StructOrNull(SchemaField.Integer)?.Flag(SchemaField.IsSigned, fallback: true) == false || converted is ConvertedType.UINT_32 or ConvertedType.UINT_64,
            scale is < 0 or > MostDecimalDigits ? throw new InvalidDataException("a decimal's scale is impossible") : (int?)scale,
            logical?.Has(SchemaField.Uuid) == true,
            logical?.Has(SchemaField.Half) == true);
    }
}

/// <summary>One column of one row group.</summary>
/// <param name="values">Of long, double, bool or bytes.</param>
/// <param name="isNull">Null if no cell is.</param>
internal sealed class ParquetColumn(string name, ParquetMeaning meaning, Array values, bool[]? isNull)
{
    private readonly byte[] digits = new byte[Digits.MostBytes];

    public string Name { get; } = name;

    /// <summary>The first row that is null, or −1.</summary>
    public int FirstNull => isNull.AsSpan().IndexOf(true);

    /// <summary>The cells, if they are plain integers.</summary>
    public long[]? Integers { get; } = meaning.Scale is null or 0 ? values as long[] : null;

    public bool IsUnsigned => meaning.IsUnsigned;

    /// <summary>A cell as a TSV result would show it, valid until the next call. A null is empty.</summary>
    public ReadOnlySpan<byte> TextAt(int row) => values switch
    {
        _ when isNull?[row] == true => [],
        long[] wholes when meaning.Scale is { } scale => Decimal(wholes[row], scale),
        long[] wholes => Whole(wholes[row]),
        double[] reals => Real(reals[row]),
        bool[] truths => truths[row] ? "true"u8 : "false"u8,
        _ => Text(((ReadOnlyMemory<byte>[])values)[row].Span),
    };

    public Weight WeightAt(int row)
    {
        if (Integers is { } wholes)
        {
            return IsUnsigned && wholes[row] < 0 ? (Weight)(double)(ulong)wholes[row] : (Weight)wholes[row];
        }

        if (values is double[] reals)
        {
            return reals[row];
        }

        var text = Encoding.UTF8.GetString(TextAt(row));
        return Weight.TryParse(text, out var weight) ? weight : throw new BadInputException(
            $"the weight '{text[..Math.Min(text.Length, 40)].ReplaceLineEndings(" ")}' in the column '{Name}' is not a number");
    }

    private static byte[] Decimal(BigInteger unscaled, int scale)
    {
        var text = unscaled.ToString($"D{scale + 1}", CultureInfo.InvariantCulture);
        return Encoding.UTF8.GetBytes(text.Insert(text.Length - scale, ".").TrimEnd('0').TrimEnd('.'));
    }

    private ReadOnlySpan<byte> Text(ReadOnlySpan<byte> bytes) =>
        meaning.Scale is { } scale ? Decimal(new BigInteger(bytes, isBigEndian: true), scale)
        : meaning.IsUuid && bytes.Length == 16 ? Encoding.UTF8.GetBytes(new Guid(bytes, bigEndian: true).ToString())
        : meaning.IsHalf && bytes.Length == 2 ? Real((double)BitConverter.ToHalf(bytes))
        : Utf8.IsValid(bytes) ? bytes
        : throw new BadInputException($"the column '{Name}' holds bytes that are not UTF-8 text");

    private unsafe ReadOnlySpan<byte> Whole(long value)
    {
        fixed (byte* start = digits)
        {
            return digits.AsSpan(0, (int)(Digits.Write(value, start, signed: !IsUnsigned) - start));
        }
    }

    private unsafe ReadOnlySpan<byte> Real(double value)
    {
        fixed (byte* start = digits)
        {
            return double.IsNaN(value) ? throw new BadInputException($"the column '{Name}' holds NaN") : digits.AsSpan(0, (int)(Digits.Write(value, start) - start));
        }
    }
}
