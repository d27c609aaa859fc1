namespace SafePath.Precompute.Checking;

/// <param name="Violations">One sentence for each rule broken, with the vehicles, the time, the place and the figures.</param>
/// <param name="MinSeparationM">
/// The least distance between two references, in three dimensions. Null without two vehicles to measure.
/// </param>
/// <param name="MinTubeGapM">The least distance between two vehicles' cylinders: zero if they overlap.</param>
public sealed record CheckResult(IReadOnlyList<string> Violations, double? MinSeparationM, double? MinTubeGapM)
{
    public bool Passed => Violations.Count == 0;
}
