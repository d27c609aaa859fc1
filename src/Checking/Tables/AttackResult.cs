namespace SafePath.Checking.Tables;

/// <summary>What all of a table's attack flights found together.</summary>
internal sealed record AttackResult(double WorstErrorM, double FlownS, string? Failure)
{
    /// <param name="fly">Flies the flight of one seed.</param>
    public static AttackResult Of(
        int flights, double flightS, Func<int, (double WorstErrorM, string? Failure)> fly, CancellationToken cancellation)
    {
        var results = new (double WorstErrorM, string? Failure)[flights];
        Parallel.For(0, flights, new ParallelOptions { CancellationToken = cancellation }, seed => results[seed] = fly(seed));
        return new AttackResult(
            results.Max(result => result.WorstErrorM),
            flights * flightS,
            results.Select(result => result.Failure).FirstOrDefault(text => text is not null));
    }
}
