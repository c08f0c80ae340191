using MpiConnectivity.Collectives;

namespace MpiConnectivity.Algorithms;

/// <summary>Guesses the label of the giant component.</summary>
internal static class Vote
{
    private const int Samples = 64;

    /// <summary>The label that evenly spread samples of <paramref name="count"/> items have most often. There must be an item.</summary>
    public static TId Commonest<TId>(long count, Func<long, TId> labelOf)
        where TId : unmanaged, IBinaryInteger<TId>
    {
        Span<TId> votes = stackalloc TId[Samples];
        for (var sample = 0; sample < Samples; sample++)
        {
            votes[sample] = labelOf(sample * count / Samples);
        }

        var (commonest, most) = (Word.None<TId>(), 0);
        foreach (var label in votes)
        {
            (commonest, most) = votes.Count(label) is var share && share > most ? (label, share) : (commonest, most);
        }

        return commonest;
    }
}
