namespace SafePath.Checking.Plans;

/// <summary>Spreads work over the cores, and gives the results in order.</summary>
internal static class Jobs
{
    public static T[] Each<T>(int count, Func<int, T> job, CancellationToken cancellation)
    {
        var results = new T[count];
        Parallel.For(0, count, new ParallelOptions { CancellationToken = cancellation }, i => results[i] = job(i));
        return results;
    }

    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second, CancellationToken cancellation)
    {
        (TFirst First, TSecond Second) results = default;
        Parallel.Invoke(
            new ParallelOptions { CancellationToken = cancellation }, () => results.First = first(), () => results.Second = second());
        return results;
    }
}
