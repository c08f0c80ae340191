namespace MpiConnectivity.Collectives;

/// <summary>
/// Batched reads and writes anywhere in a distributed array. All are collective. Requests for one key are combined
/// before they leave a rank, and again on the way where needed, so a hot key overloads nobody.
/// </summary>
internal static unsafe class RemoteAccess
{
    /// <summary>The array's values at a set of keys.</summary>
    public static Mirror<TKey, T> Fetch<TKey, T>(this DistributedArray<T> array, KeySet<TKey> keys)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged =>
        Fetch(array, keys, OwnerHop.First(array.Cluster, array.Blocks, keys.Keys.All, Math.Max(sizeof(TKey), sizeof(T))));

    /// <summary>The array's value at each key, in the keys' order. The key <see cref="Word.None"/> gets <paramref name="missing"/>.</summary>
    public static Buffer<T> LookUp<TKey, T>(this DistributedArray<T> array, Slice<TKey> keys, T missing = default)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var distinct = new KeySet<TKey>(keys);
        using var mirror = array.Fetch(distinct);
        return ValuesAt(mirror, keys, missing);
    }

    /// <summary>Replaces each key by the array's value at it. <see cref="Word.None"/> stays. The keys may be the array's own elements.</summary>
    public static void Translate<TKey>(this DistributedArray<TKey> array, Slice<TKey> keys)
        where TKey : unmanaged, IBinaryInteger<TKey>
    {
        using var distinct = new KeySet<TKey>(keys);
        using var mirror = array.Fetch(distinct);
        mirror.Read(keys, keys, Word.None<TKey>());
    }

    /// <summary>Combines every rank's mirror into the array.</summary>
    public static void Merge<TKey, T, TCombiner>(this DistributedArray<T> array, Mirror<TKey, T> mirror, TCombiner combiner)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
        where TCombiner : struct, ICombiner<T> =>
        Merge(array, mirror, combiner, OwnerHop.First(array.Cluster, array.Blocks, mirror.Keys.Keys.All, sizeof(Entry<TKey, T>)));

    /// <summary>Combines each entry's value into the array at its key.</summary>
    public static void Merge<TKey, T, TCombiner>(this DistributedArray<T> array, Slice<Entry<TKey, T>> entries, TCombiner combiner)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
        where TCombiner : struct, ICombiner<T>
    {
        using var keys = KeysOf(entries);
        using var mirror = Combined(keys, entries, combiner);
        array.Merge(mirror, combiner);
    }

    /// <summary>Combines each value into the array at the key beside it. The key <see cref="Word.None"/> is passed over.</summary>
    public static void Merge<TKey, T, TCombiner>(this DistributedArray<T> array, Slice<TKey> keys, Slice<T> values, TCombiner combiner)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
        where TCombiner : struct, ICombiner<T>
    {
        using var distinct = new KeySet<TKey>(keys);
        using var mirror = Mirror.Filled(distinct, combiner.Identity);
        mirror.Combine(keys, values, combiner);
        array.Merge(mirror, combiner);
    }

    /// <summary>For an array of indices into itself: at each index, the sum of the values beside the elements that point there.</summary>
    public static DistributedArray<T> SumAtTargets<T>(this DistributedArray<T> pointers, Slice<T> values)
        where T : unmanaged, IBinaryInteger<T>
    {
        var sums = DistributedArray<T>.Filled(pointers.Cluster, pointers.Length, T.Zero);
        sums.Merge(pointers.Local.All, values, default(Total<T>));
        return sums;
    }

    /// <summary>Stores each entry's value at its key. Nothing is combined, so the keys should be distinct over all ranks.</summary>
    public static void Store<TKey, T>(this DistributedArray<T> array, Slice<Entry<TKey, T>> entries)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var received = array.SendToOwners(entries);
        var own = array.Local.All;
        var first = array.First;
        foreach (var entry in received)
        {
            own[entry.Key.ToLong() - first] = entry.Value;
        }
    }

    /// <summary>Stores each value at the key beside it. The keys should be distinct over all ranks.</summary>
    public static void Store<TKey, T>(this DistributedArray<T> array, Slice<TKey> keys, Slice<T> values)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var entries = Buffer<Entry<TKey, T>>.Uninitialized(keys.Count);
        for (long i = 0; i < keys.Count; i++)
        {
            entries.Pointer[i] = new(keys.Pointer[i], values[i]);
        }

        array.Store(entries.All);
    }

    /// <summary>Sends each record to the owner of the index that is its first key word. Nothing is combined.</summary>
    public static Buffer<TRecord> SendToOwners<T, TRecord>(this DistributedArray<T> array, Slice<TRecord> records)
        where T : unmanaged
        where TRecord : unmanaged, IKeyed
    {
        var blocks = array.Blocks;
        var counts = new long[array.Cluster.Size];
        foreach (ref var record in records)
        {
            counts[blocks.OwnerOf((long)record.KeyWord(0))]++;
        }

        var next = Offsets.Of(counts);
        using var grouped = Buffer<TRecord>.Uninitialized(records.Count);
        var target = grouped.Pointer;
        foreach (ref var record in records)
        {
            target[next[blocks.OwnerOf((long)record.KeyWord(0))]++] = record;
        }

        return array.Cluster.Exchange(grouped.All, counts);
    }

    private static Mirror<TKey, T> Fetch<TKey, T>(DistributedArray<T> array, KeySet<TKey> keys, OwnerHop hop)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var asked = hop.Send(keys.Keys.All);
        using var answers = hop.EndsAtRelay ? AskOwners(array, asked.All) : ReadOwn(array, asked.All);
        asked.Dispose();
        return new(keys, hop.Reply(answers.All));
    }

    private static Buffer<T> AskOwners<TKey, T>(DistributedArray<T> array, Slice<TKey> asked)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var distinct = new KeySet<TKey>(asked);
        using var mirror = Fetch(array, distinct, OwnerHop.FromRelay(array.Cluster, array.Blocks, distinct.Keys.All));
        return ValuesAt(mirror, asked, default);
    }

    private static Buffer<T> ReadOwn<TKey, T>(DistributedArray<T> array, Slice<TKey> keys)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        var values = Buffer<T>.Uninitialized(keys.Count);
        var (own, first) = (array.Local.All, array.First);
        var next = values.Pointer;
        foreach (var key in keys)
        {
            *next++ = own[key.ToLong() - first];
        }

        return values;
    }

    private static Buffer<T> ValuesAt<TKey, T>(Mirror<TKey, T> mirror, Slice<TKey> keys, T missing)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        var values = Buffer<T>.Uninitialized(keys.Count);
        mirror.Read(keys, values, missing);
        return values;
    }

    private static void Merge<TKey, T, TCombiner>(DistributedArray<T> array, Mirror<TKey, T> mirror, TCombiner combiner, OwnerHop hop)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
        where TCombiner : struct, ICombiner<T>
    {
        using var entries = Buffer<Entry<TKey, T>>.Uninitialized(mirror.Keys.Count);
        for (long i = 0; i < entries.Count; i++)
        {
            entries.Pointer[i] = new(mirror.Keys.Keys.Pointer[i], mirror.Values[i]);
        }

        entries.ReplaceWith(hop.Send(entries.All));
        if (hop.EndsAtRelay)
        {
            using var keys = KeysOf(entries.All);
            using var combined = Combined(keys, entries.All, combiner);
            entries.Dispose();
            Merge(array, combined, combiner, OwnerHop.FromRelay(array.Cluster, array.Blocks, keys.Keys.All));
            return;
        }

        var (own, first) = (array.Local.All, array.First);
        foreach (var entry in entries)
        {
            ref var value = ref own[entry.Key.ToLong() - first];
            value = combiner.Combine(value, entry.Value);
        }
    }

    private static KeySet<TKey> KeysOf<TKey, T>(Slice<Entry<TKey, T>> entries)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
    {
        using var keys = Buffer<TKey>.Uninitialized(entries.Count);
        for (long i = 0; i < entries.Count; i++)
        {
            keys.Pointer[i] = entries.Pointer[i].Key;
        }

        return new(keys);
    }

    private static Mirror<TKey, T> Combined<TKey, T, TCombiner>(KeySet<TKey> keys, Slice<Entry<TKey, T>> entries, TCombiner combiner)
        where TKey : unmanaged, IBinaryInteger<TKey>
        where T : unmanaged
        where TCombiner : struct, ICombiner<T>
    {
        var mirror = Mirror.Filled(keys, combiner.Identity);
        foreach (var entry in entries)
        {
            ref var value = ref mirror[entry.Key];
            value = combiner.Combine(value, entry.Value);
        }

        return mirror;
    }
}
