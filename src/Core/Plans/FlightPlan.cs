using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>Everything one vehicle needs besides its table. All times are plan time.</summary>
public abstract record FlightPlan
{
    private protected FlightPlan()
    {
    }

    public required int VehicleId { get; init; }

    public required GeoPoint Origin { get; init; }

    /// <summary>The fleet's first departure, which the start command ties to the clock.</summary>
    public required double FleetStartS { get; init; }

    public abstract PlanningMethod Method { get; }

    public abstract double DepartS { get; }

    public abstract double ArriveS { get; }

    /// <summary>How far from <see cref="PositionAtM"/> the vehicle can be, horizontally, in cruise.</summary>
    public abstract double TubeRadiusM { get; }

    /// <summary>The reference, or the undisturbed flight. Before it starts and after it ends, the nearer end.</summary>
    public abstract Enu PositionAtM(double timeS);
}
