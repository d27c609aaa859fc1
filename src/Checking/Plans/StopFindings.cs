namespace SafePath.Precompute.Checking;

public enum HazardCause
{
    /// <summary>One vehicle stops, and the other flies on.</summary>
    Stop,

    /// <summary>One vehicle stays on its pad.</summary>
    NeverLeaves,

    /// <summary>Both stop, on an order that they hear at different times.</summary>
    AbortOfAll,

    /// <summary>A multicopter's plan leaves it no room to brake within its table's limits.</summary>
    NoRoomToStop,

    /// <summary>A unicycle has no stop.</summary>
    CannotStop,
}

/// <summary>From one plan time to another, both included.</summary>
public readonly record struct PlanSpan(double FromS, double UntilS);

/// <summary>One reason why a fleet's plans are not fail-safe.</summary>
public sealed record StopHazard
{
    public required HazardCause Cause { get; init; }

    /// <summary>The vehicle that stops, or cannot. In an abort of all, the first of the two in the fleet's order.</summary>
    public required int VehicleId { get; init; }

    /// <summary>The vehicle that it endangers. Null if the cause is that it has no stop.</summary>
    public int? OtherId { get; init; }

    /// <summary>
    /// In order. They hold every instant whose reserve is unsafe, or which has no stop, or at which it is unsafe for the first vehicle
    /// to hear an abort of all. Each end may be 0.02 s too far out, and spans that are under a second apart may be joined.
    /// </summary>
    public required IReadOnlyList<PlanSpan> Spans { get; init; }

    /// <summary>The instant in the spans at which <see cref="GapM"/> is least.</summary>
    public required double WorstS { get; init; }

    /// <summary>
    /// Between the reserve and the other's tube or, in an abort of all, between the two ground columns. It is negative by as much as
    /// they overlap. Null if there is no other vehicle.
    /// </summary>
    public double? GapM { get; init; }

    /// <summary>The time in the other's plan at which it comes that near.</summary>
    public double? OtherS { get; init; }
}

/// <summary>The instants at which one vehicle's stop could come down where no tube may be. It breaks no rule.</summary>
/// <param name="Zone">The keep-out zone that it could land in or sink through. Null if it could come down outside the area.</param>
public sealed record Trespass(int VehicleId, string? Zone, IReadOnlyList<PlanSpan> Spans);

/// <summary>What can happen when a fleet's vehicles have to stop.</summary>
/// <param name="Hazards">Those of one vehicle alone, and then those of pairs, in the fleet's order.</param>
public sealed record StopFindings(IReadOnlyList<StopHazard> Hazards, IReadOnlyList<Trespass> Trespasses)
{
    /// <summary>
    /// The furthest that any plan's clock runs on after an order to stop. A planned stop passes through the reserves of those instants,
    /// so one that is ordered this long before a span of reserves can reach it.
    /// </summary>
    public double RunsOnS { get; init; }
}
