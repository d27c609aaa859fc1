using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Scenarios;

/// <summary>One vehicle's flight from its start to its goal.</summary>
public abstract record VehicleTask
{
    private protected VehicleTask()
    {
    }

    public required int Id { get; init; }

    public required string ProfileName { get; init; }

    public VehicleProfile Profile => ModelProfile;

    /// <summary>Null leaves it to <see cref="Scenario.WithDefaultMethod"/>, and then means tracking.</summary>
    public PlanningMethod? OwnMethod { get; init; }

    public PlanningMethod Method => OwnMethod ?? PlanningMethod.Tracking;

    public required double CruiseHeightM { get; init; }

    public required Enu StartM { get; init; }

    public required Enu GoalM { get; init; }

    /// <summary>Zero for a route that gives none. Planning then sets it to the radius of the vehicle's ground column.</summary>
    public required double GoalRadiusM { get; init; }

    /// <summary>Plan time by which the vehicle must be in its goal: on the ground, if it is a multicopter.</summary>
    /// <remarks>Positive infinity for a route with no deadline, which leaves as early as it can.</remarks>
    public required double ArriveByS { get; init; }

    public double? DepartAfterS { get; init; }

    private protected abstract VehicleProfile ModelProfile { get; }
}

/// <summary>A flight from a pad to a landing. The id is the MAVLink system id.</summary>
public sealed record MulticopterTask : VehicleTask
{
    public new required MulticopterProfile Profile { get; init; }

    /// <summary>
    /// Empty if the planner finds the way. Otherwise the vehicle climbs over its pad to the first point's height, flies the points in
    /// order, goes level from the last to above the centre of its goal, and descends. The cruise height is then the greatest of theirs.
    /// </summary>
    public IReadOnlyList<RoutePoint> Route { get; init; } = [];

    /// <summary>For a flight to a goal. If it is given, the planner chooses the heights, and the cruise height is not used.</summary>
    public HeightRange? HeightRangeM { get; init; }

    private protected override VehicleProfile ModelProfile => Profile;
}

/// <summary>A level flight that begins in the air, already moving.</summary>
public sealed record UnicycleTask : VehicleTask
{
    /// <summary>More than MAVLink has system ids, since a study of a city needs no radio.</summary>
    internal const int LargestId = 1_000_000;

    public new required UnicycleProfile Profile { get; init; }

    /// <summary>Clockwise from north.</summary>
    public required double HeadingDeg { get; init; }

    public Pose Start => new(StartM.East, StartM.North, double.DegreesToRadians(90 - HeadingDeg));

    internal bool StartsInGoal => (StartM - GoalM).HorizontalLength <= GoalRadiusM;

    private protected override VehicleProfile ModelProfile => Profile;
}
