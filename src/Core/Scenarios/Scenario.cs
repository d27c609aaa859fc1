using SafePath.Core.Frames;
using SafePath.Core.Profiles;

namespace SafePath.Core.Scenarios;

/// <summary>A fleet's task. Vehicles are in priority order, and the ground is level at the origin's altitude.</summary>
/// <param name="AreaM">The polygon that every tube must stay inside.</param>
public sealed record Scenario(
    GeoPoint Origin,
    double SeparationM,
    IReadOnlyList<Enu> AreaM,
    IReadOnlyList<KeepOutZone> KeepOut,
    IReadOnlyList<VehicleTask> Vehicles);

/// <summary>A polygon that no tube may enter at any height.</summary>
public sealed record KeepOutZone(string Name, IReadOnlyList<Enu> PolygonM);

/// <summary>One vehicle's flight from its pad to a landing inside its goal.</summary>
public sealed record VehicleTask
{
    /// <summary>The MAVLink system id.</summary>
    public required int Id { get; init; }

    public required string ProfileName { get; init; }

    public required MulticopterProfile Profile { get; init; }

    public required double CruiseHeightM { get; init; }

    public required Enu StartM { get; init; }

    public required Enu GoalM { get; init; }

    public required double GoalRadiusM { get; init; }

    /// <summary>Plan time by which the vehicle must be on the ground in its goal.</summary>
    public required double ArriveByS { get; init; }

    public double? DepartAfterS { get; init; }
}
