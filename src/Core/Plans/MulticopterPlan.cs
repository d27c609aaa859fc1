using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>A multicopter's flight from its pad to its landing spot.</summary>
public sealed record MulticopterPlan : FlightPlan
{
    /// <summary>The <see cref="Tracking.TrackingTable.Id"/> of the table whose bound the tube was sized for.</summary>
    public required string TableId { get; init; }

    public required Tube Tube { get; init; }

    /// <summary>From lift-off on the pad to touchdown in the goal.</summary>
    public required Trajectory Trajectory { get; init; }

    /// <summary>The end of the hover at the hand-over height: the table must be flying by now.</summary>
    public required double TrackFromS { get; init; }

    /// <summary>The top of the climb.</summary>
    public required double CruiseFromS { get; init; }

    /// <summary>The start of the descent.</summary>
    public required double CruiseUntilS { get; init; }

    /// <summary>When the descent passes the hand-over height.</summary>
    public required double TrackUntilS { get; init; }

    /// <summary>When each waypoint of a route is passed, or its hold begins. Empty for a flight to a goal.</summary>
    public IReadOnlyList<double> WaypointTimesS { get; init; } = [];

    /// <summary>Whether a flight to a goal changes its height in cruise, as only a route otherwise may.</summary>
    public bool Slopes { get; init; }

    public override PlanningMethod Method => PlanningMethod.Tracking;

    public override double DepartS => Trajectory.StartS;

    /// <summary>The planned touchdown.</summary>
    public override double ArriveS => Trajectory.EndS;

    public override double TubeRadiusM => Tube.RadiusM;

    /// <summary>The greater of the heights at which the table takes over and hands back.</summary>
    internal double HandOverM => Math.Max(PositionAtM(TrackFromS).Up, PositionAtM(TrackUntilS).Up);

    public override Enu PositionAtM(double timeS) => Trajectory.At(timeS).PositionM;

    /// <summary>How far from the reference the vehicle may be. It keeps its column while it stands on the ground.</summary>
    public double RadiusAtM(double timeS) => timeS >= TrackFromS && timeS <= TrackUntilS ? Tube.RadiusM : Tube.ColumnRadiusM;
}
