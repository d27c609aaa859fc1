namespace SafePath.Ground.Reports;

/// <summary>The faults that one vehicle was given, and how its onboard service responded.</summary>
/// <param name="Duties">Those of a named fault. Random faults are held to the invariants alone.</param>
/// <param name="Defects">One sentence for each invariant broken and each duty not met.</param>
public sealed record FaultResult(
    int VehicleId, IReadOnlyList<InjectedFault> Faults, IReadOnlyList<Duty> Duties, IReadOnlyList<string> Defects)
{
    /// <summary>The run had one cause, of those that a fail-safe plan covers, and no more wind than the profiles allow.</summary>
    public bool IsCovered { get; init; }

    /// <summary>Empty unless the run <see cref="IsCovered"/>. An abort of all has one for each vehicle that it stopped.</summary>
    public IReadOnlyList<JudgedStop> Stops { get; init; } = [];

    /// <summary>One for each pair that came closer than the separation.</summary>
    public IReadOnlyList<SeparationLoss> SeparationLosses { get; init; } = [];

    public bool RespondedAsRequired => Defects.Count == 0;
}

public enum StopKind
{
    /// <summary>The service flew it.</summary>
    Planned,

    /// <summary>The autopilot flew it, once the setpoints had ended.</summary>
    Failsafe,

    /// <summary>The vehicle never left.</summary>
    OnPad,
}

/// <summary>A stop's true track against its reserve. The times are plan times.</summary>
/// <param name="MarginM">The least distance to the reserve's side or top. It is negative if the vehicle was outside.</param>
public sealed record JudgedStop(int VehicleId, StopKind Kind, double FromS, double MarginM, double MarginAtS);

/// <param name="StoppedId">The one of the pair that stopped first. Null if neither did, or if the cause is not covered.</param>
/// <param name="StopS">When its stop began, in plan time.</param>
/// <param name="WasNamed">The plan's check had named this pair, and this instant, as a danger.</param>
public sealed record SeparationLoss(ClosestApproach Approach, int? StoppedId, double? StopS, bool WasNamed)
{
    /// <inheritdoc cref="FaultResult.IsCovered"/>
    public bool IsCovered { get; init; }
}

/// <param name="AtS">Plan time.</param>
/// <param name="Phase">The plan's, at that time.</param>
public sealed record InjectedFault(string Name, string Detail, double AtS, string Phase)
{
    public override string ToString() => $"{Name} at {AtS:0.00} s, in the {Phase}: {Detail}";
}

/// <summary>One thing that a fault requires of the service.</summary>
/// <param name="AfterS">How long it took; null if it has no deadline, or never happened.</param>
public sealed record Duty(string What, bool Met, double? AfterS = null, double? WithinS = null)
{
    public override string ToString() => WithinS is null ? What
        : $"{What} ({(AfterS is null ? "never" : $"after {AfterS:0.00} s")}; at most {WithinS} s)";
}

/// <summary>From when the ground showed a vehicle's guarantee as lost for good, in plan time, and why.</summary>
/// <param name="Cause">The service's own reason, "stood-down", or "silence" if none was heard.</param>
public sealed record GuaranteeLoss(double TimeS, string Cause)
{
    public override string ToString() => $"The ground showed the guarantee as lost from {TimeS:0.00} s ({Cause}).";
}
