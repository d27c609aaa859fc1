namespace SafePath.Precompute.Checking;

/// <param name="Violations">One sentence for each rule broken, with the vehicles, the time, the place and the figures.</param>
/// <param name="MinSeparationM">
/// The least distance between two references or undisturbed flights, in three dimensions. Null if no two ever exist together.
/// </param>
/// <param name="MinTubeGapM">The least distance between two tubes or sets: zero if they overlap. Null if no two exist together.</param>
public sealed record CheckResult(IReadOnlyList<string> Violations, double? MinSeparationM, double? MinTubeGapM)
{
    public bool Passed => Violations.Count == 0;

    /// <summary>Null if the stops were not examined. A hazard is also a violation only if the scenario requires fail-safe plans.</summary>
    public StopFindings? Stops { get; init; }

    /// <summary>Whether the plans pass, and stay apart when any one vehicle stops or never leaves, and when all abort.</summary>
    public bool FailSafe => Passed && Stops is { Hazards.Count: 0 };
}
