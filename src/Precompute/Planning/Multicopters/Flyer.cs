using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Planning.Routes;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>A vehicle with its tube, and the parts of its flight that need no search: take-off, climb, descent and any route.</summary>
internal sealed class Flyer
{
    public const double VerticalJerkMps3 = ReferenceLimits.VerticalAccelMps2 / 0.3;

    /// <summary>Keeps rounding from making an arrival late.</summary>
    private const double EarlyS = 1e-6;

    /// <summary>The table takes over at least this far under the cruise, and so has begun the descent when it hands back.</summary>
    private const double LeastClimbM = 1;

    private static readonly Enu Up = new(0, 0, 1);

    private readonly Move _rise;
    private readonly Move _climb;
    private readonly Move _descent;
    private readonly double _touchdownS;
    private readonly double _glideWaitS;

    /// <param name="abortSpreadS">Null unless the plans are to be fail-safe.</param>
    public Flyer(MulticopterTask task, Tube tube, double? abortSpreadS = null)
    {
        (Task, Tube) = (task, tube);
        Stopper = abortSpreadS is { } spreadS ? new Stopper(task.Profile, tube, spreadS) : null;
        Limits = Stopper is null ? task.Profile.Plan : StopRules.Room(task.Profile);
        Route = task.Route.Count > 0 ? new SmoothRoute(task, Limits) : null;
        HeightsM = (Route is null ? task.HeightRangeM : null) ?? new HeightRange(task.CruiseHeightM, task.CruiseHeightM);
        double firstM = Route is null ? HeightsM.LowM : task.Route[0].PositionM.Up, lastM = Route?.EndHeightM ?? HeightsM.LowM;
        double handOverM = HandOverM(firstM), handBackM = HandOverM(lastM);
        double climbM = firstM - handOverM, descentM = lastM - handBackM;
        double touchdownMps = Ramps.Share * Math.Min(Limits.DescentMps, GroundRules.TouchdownMps);
        _rise = new Move(handOverM, Limits.ClimbMps, ReferenceLimits.VerticalAccelMps2, VerticalJerkMps3);
        _climb = new Move(climbM, Limits.ClimbMps, ReferenceLimits.VerticalAccelMps2, VerticalJerkMps3);

        // A vehicle that is lower than planned meets the ground early, so the last of the descent is all at touchdown speed.
        _descent = new Move(descentM, Limits.DescentMps, ReferenceLimits.VerticalAccelMps2, VerticalJerkMps3, touchdownMps);
        _touchdownS = Ticks.Nearest(handBackM / touchdownMps);
        _glideWaitS = task.Profile.Wanders ? GlideWaitS() : 0;
    }

    public MulticopterTask Task { get; }

    public Tube Tube { get; }

    /// <summary>Null if the planner finds the way.</summary>
    public SmoothRoute? Route { get; }

    /// <summary>Null unless the plans are to be fail-safe.</summary>
    public Stopper? Stopper { get; }

    /// <summary>A fail-safe plan leaves room in the profile's for a stop.</summary>
    public ReferenceLimits Limits { get; }

    /// <summary>Those that a cruise to a goal may have. It begins and ends at the lowest.</summary>
    public HeightRange HeightsM { get; }

    public bool CanSlope => HeightsM.HighM > HeightsM.LowM;

    /// <summary>The longest stage of its flight, in which it moves by about half its tube's radius.</summary>
    public double StageS => Math.Clamp(0.6 * Tube.RadiusM / Limits.SpeedMps, 0.05, 0.5);

    public Enu PadM => Task.StartM.Horizontal;

    /// <summary>From lift-off to the start of the cruise.</summary>
    public double AscentS => _rise.DurationS + HoldS + _climb.DurationS;

    /// <summary>From the end of the cruise to touchdown.</summary>
    public double DescentS => _descent.DurationS + _touchdownS;

    /// <summary>The latest end of a cruise that lands on time.</summary>
    public double DeadlineS => Task.ArriveByS - GroundRules.ArrivalSlackS(Task.Profile) - DescentS - EarlyS;

    /// <summary>The first time at which it may leave. With no deadline to count back from, that is 0 unless it is given.</summary>
    public double EarliestS => Task.DepartAfterS ?? (double.IsFinite(Task.ArriveByS) ? double.NegativeInfinity : 0);

    /// <summary>When its cruise would end if nothing were in its way.</summary>
    public double WantedUntilS => double.IsFinite(DeadlineS) || Route is null ? DeadlineS : EarliestS + AscentS + Route.DurationS;

    /// <summary>When it would leave if nothing were in its way.</summary>
    public double WantedDepartS => WantedUntilS - (Route?.DurationS ?? -Straight(Task.GoalM.Horizontal, 0).FromS) - AscentS;

    /// <summary>About how long it takes to reach full speed from rest.</summary>
    public double RampS => (Limits.SpeedMps / Limits.AccelMps2) + (Limits.AccelMps2 / Limits.JerkMps3);

    private double HoldS => Ticks.Up(GroundRules.HandOverHoldS(Task.Profile) + _glideWaitS + EarlyS);

    /// <summary>The least tube that the table allows, with room in the column for a vehicle that stands beside its pad.</summary>
    public static Tube TubeFor(MulticopterProfile profile, double boundM)
    {
        var least = Tube.For(profile, boundM);
        return least with { ColumnRadiusM = least.ColumnRadiusM + PadGlide.RoomM(profile) };
    }

    /// <summary>Where the autopilot's own loop and the table change places, under a cruise that begins or ends at this height.</summary>
    public double HandOverM(double cruiseM) =>
        Math.Clamp(cruiseM - LeastClimbM, GroundRules.HandOverHeightM, GroundRules.HighestHandOverM(Task.Profile));

    /// <summary>No cruise to this spot is quicker.</summary>
    public Cruise Straight(Enu spotM, double untilS)
    {
        Enu offsetM = spotM - PadM;
        var move = new Move(offsetM.Length, Limits.SpeedMps, Limits.AccelMps2, Limits.JerkMps3);
        return new Cruise(untilS - move.DurationS, spotM, [.. move.Knots(untilS - move.DurationS, offsetM / offsetM.Length)]);
    }

    /// <summary>The space that the whole flight takes.</summary>
    public Occupant Occupy(Cruise cruise)
    {
        double trackFromS = TrackFromS(cruise), departS = trackFromS - HoldS - _rise.DurationS, trackUntilS = TrackUntilS(cruise);
        List<Knot> knots =
        [
            new Knot(departS, default),
            .. _rise.Knots(departS, Up),
            new Knot(trackFromS, default),
            .. _climb.Knots(trackFromS, Up).SkipLast(1),
            new Knot(cruise.FromS, default),
            .. cruise.Knots,
            .. _descent.Knots(cruise.UntilS, -Up),
            new Knot(trackUntilS + _touchdownS, default),
        ];
        return new Occupant($"the flight of vehicle {Task.Id}", new Trajectory(PadM, knots), Tube)
        {
            NarrowFromS = trackFromS + Task.Profile.ClockErrorS,
            NarrowUntilS = trackUntilS - Task.Profile.ClockErrorS,
            Stopper = Stopper,
            StageS = StageS,
        };
    }

    /// <summary>The space that the vehicle takes on the ground.</summary>
    public Occupant Parked(string name, Enu atM, double sinceS = double.NegativeInfinity) =>
        new(name, new Trajectory(atM, [new Knot(0, default), new Knot(1, default)]), Tube)
        {
            IsParked = true,
            SinceS = sinceS,
            Stopper = Stopper,
        };

    /// <summary>The radius in cruise, which is the column's only if the clock error outlasts the climb or the descent.</summary>
    public double RadiusM(double sinceStartS, double untilEndS) =>
        Math.Min(sinceStartS + _climb.DurationS, untilEndS + _descent.DurationS) < Task.Profile.ClockErrorS
            ? Tube.ColumnRadiusM
            : Tube.RadiusM;

    public MulticopterPlan Plan(Cruise cruise, GeoPoint origin, string tableId, double fleetStartS) => new()
    {
        VehicleId = Task.Id,
        Origin = origin,
        TableId = tableId,
        FleetStartS = fleetStartS,
        Tube = Tube,
        Trajectory = Occupy(cruise).Path,
        TrackFromS = TrackFromS(cruise),
        CruiseFromS = cruise.FromS,
        CruiseUntilS = cruise.UntilS,
        TrackUntilS = TrackUntilS(cruise),
        WaypointTimesS = cruise.WaypointsS,
        Slopes = Route is null && cruise.Knots.Any(knot => knot.AccelMps2.Up != 0),
    };

    /// <summary>What the glide from beside the pad needs beyond the rest of the rise.</summary>
    private double GlideWaitS()
    {
        var rise = new Trajectory(default, [new Knot(0, default), .. _rise.Knots(0, Up)]);
        return Math.Max(0, PadGlide.NeededS(Task.Profile) - (rise.EndS - PadGlide.ClearOfGroundS(rise, rise.EndS)));
    }

    private double TrackFromS(Cruise cruise) => cruise.FromS - _climb.DurationS;

    private double TrackUntilS(Cruise cruise) => cruise.UntilS + _descent.DurationS;
}
