using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Core.Scenarios;

/// <summary>A fleet's task. Vehicles are in priority order, and the ground is level at the origin's altitude.</summary>
/// <param name="Origin">A fleet of unicycles needs none, and then has latitude, longitude and altitude zero.</param>
/// <param name="AreaM">The polygon that every tube must stay inside.</param>
public sealed record Scenario(
    GeoPoint Origin,
    double SeparationM,
    IReadOnlyList<Enu> AreaM,
    IReadOnlyList<KeepOutZone> KeepOut,
    IReadOnlyList<VehicleTask> Vehicles)
{
    internal const double UsualAbortSpreadS = 3;

    public FailSafeMode FailSafe { get; init; }

    /// <summary>Fail-safe plans cover an abort of all if the vehicles that hear it do so within this time of each other.</summary>
    public double AbortSpreadS { get; init; } = UsualAbortSpreadS;

    /// <summary>The area is no fence, but room that an import made. A later import makes it anew.</summary>
    internal bool AreaIsAssumed { get; init; }

    /// <summary>No imported file gave the ground's altitude, so the origin's is zero. A later import may give it.</summary>
    internal bool GroundIsAssumed { get; init; }

    /// <summary>Null if its file had no "$schema".</summary>
    internal SchemaLinks? Schemas { get; init; }

    /// <summary>Gives this method to each vehicle that has none of its own.</summary>
    public Scenario WithDefaultMethod(PlanningMethod method) =>
        this with { Vehicles = [.. Vehicles.Select(task => task with { OwnMethod = task.OwnMethod ?? method })] };
}
