using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>One judged flight of a fleet.</summary>
public sealed record FleetResult
{
    /// <summary>"built-in" or "px4".</summary>
    public required string Autopilot { get; init; }

    /// <summary>Labelled facts that say how the flight was made: autopilot version, wind, controller, seed.</summary>
    public required IReadOnlyList<(string Name, string Value)> Conditions { get; init; }

    public required IReadOnlyList<VehicleResult> Vehicles { get; init; }

    /// <summary>Null for a fleet of one.</summary>
    public required ClosestApproach? Closest { get; init; }

    /// <summary>One sentence for each way in which the promise was broken.</summary>
    public required IReadOnlyList<string> Failures { get; init; }

    /// <summary>The autopilot's own loop flew in place of the tracking tables, so their vehicles never had a guarantee.</summary>
    public bool AutopilotSteered { get; init; }

    /// <summary>Null if no fault was injected.</summary>
    public FaultResult? Fault { get; init; }

    public bool Passed => Failures.Count == 0 && Logs is null or { Doubts.Count: 0 };

    /// <summary>Null for a flight that was judged on a simulator's truth.</summary>
    internal LogEvidence? Logs { get; init; }
}

/// <summary>The least true distance, in three dimensions, between any two vehicles.</summary>
public sealed record ClosestApproach(double DistanceM, double TimeS, int FirstId, int SecondId);

/// <summary>A planned stop, as the vehicle's service reported it.</summary>
/// <param name="FromS">The plan time at which its reference left the plan.</param>
/// <param name="Cause">"aborted" or "low-battery".</param>
/// <param name="InReserve">It is shown to have kept its guarantee through the stop and on the ground.</param>
public sealed record FlightStop(double FromS, string Cause, bool InReserve)
{
    public override string ToString() => $"It began a planned stop at {FromS:0.00} s ({Cause}), "
        + (InReserve ? "and kept its guarantee inside its reserve." : "and is not shown to have kept its guarantee through it.");
}

public sealed record VehicleResult
{
    public required int Id { get; init; }

    /// <summary>"arrived", "landed-early", "handed-over" or "refused".</summary>
    public required string Outcome { get; init; }

    /// <summary>What the onboard service reported. The verdict does not depend on it.</summary>
    public required bool GuaranteeHeld { get; init; }

    /// <summary>For a multicopter whose guarantee was given and then lost.</summary>
    public GuaranteeLoss? Loss { get; init; }

    /// <summary>
    /// For a multicopter that began a planned stop. The tube and the errors are then the stop's, and <see cref="Loss"/> is null if the stop
    /// kept its guarantee.
    /// </summary>
    public FlightStop? Stop { get; init; }

    /// <summary>Whether the true position stayed in the tube and its ground columns.</summary>
    public required bool InsideTube { get; init; }

    /// <summary>Horizontal, truth against plan, above the hand-over height.</summary>
    public required double MaxErrorM { get; init; }

    /// <summary>Horizontal, truth against plan, at and below the hand-over height.</summary>
    public required double MaxColumnErrorM { get; init; }

    public required double MaxHeightErrorM { get; init; }

    /// <summary>Horizontal, the autopilot's estimate against the plan, in cruise.</summary>
    public required double MaxTrackingErrorM { get; init; }

    /// <summary>Plan time of the true touchdown; null if there was none.</summary>
    public required double? TouchdownS { get; init; }

    public required bool Disarmed { get; init; }

    /// <summary>True positions, in plan time.</summary>
    public required IReadOnlyList<TimedPosition> Truth { get; init; }

    /// <summary>The autopilot's estimates, in plan time.</summary>
    public required IReadOnlyList<TimedPosition> Estimates { get; init; }

    /// <summary>What the onboard service announced, in plan time.</summary>
    public required IReadOnlyList<(double TimeS, string Text)> Events { get; init; }

    /// <summary>False if a log shows only part of the flight, so that the largest errors may have been larger.</summary>
    internal bool IsWhole { get; init; } = true;
}
