namespace SafePath.Ground.Reports;

/// <summary>The faults that one vehicle was given, and how its onboard service responded.</summary>
/// <param name="Duties">Those of a named fault. Random faults are held to the invariants alone.</param>
/// <param name="Defects">One sentence for each invariant broken and each duty not met.</param>
public sealed record FaultResult(
    int VehicleId, IReadOnlyList<InjectedFault> Faults, IReadOnlyList<Duty> Duties, IReadOnlyList<string> Defects)
{
    public bool RespondedAsRequired => Defects.Count == 0;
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
