using System.Text.Json;

namespace MpiConnectivity.App;

/// <summary>The network that a projection assumes.</summary>
/// <param name="Latency">The seconds of a round with no data between two ranks.</param>
/// <param name="Bandwidth">The bytes that one rank sends in a second while all send.</param>
/// <param name="Source">Where the figures came from, in words.</param>
internal sealed record Network(double Latency, double Bandwidth, string Source)
{
    /// <summary>From a record of <c>doctor</c>, which measures nothing on one rank.</summary>
    public static Network? Measured(JsonElement doctor)
    {
        var (latency, bandwidth, ranks) = (doctor.Field("latency_seconds"), doctor.Field("bandwidth_bytes_per_second"), doctor.Field("ranks").Count());
        return ranks < 2 || latency.ValueKind == JsonValueKind.Null || bandwidth.Amount() < 1 ? null : new(
            latency.Amount() / LatenciesInRound(ranks, isGrid: false),
            bandwidth.Amount(),
            $"measured by doctor on {ranks} ranks ({doctor.Field("transport")}, nodes: {doctor.Field("nodes")})");
    }

    /// <summary>
    /// A round's counts and its agreement take log p messages each, one after another, and its data one for each partner.
    /// Between two ranks that makes three.
    /// </summary>
    public static double LatenciesInRound(double ranks, bool isGrid) => ((2 * Math.Log2(ranks)) + (isGrid ? Math.Ceiling(Math.Sqrt(ranks)) : ranks) - 1) / 3;
}
