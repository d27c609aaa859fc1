using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Paths;
using SafePath.Precompute.Planning.Unicycles;
using Barrier = SafePath.Precompute.Planning.Barrier;

namespace SafePath.Precompute.Tests.Planning.Paths;

/// <summary>One unicycle's problem in a square area, with a deadline of zero.</summary>
internal sealed record Trip(Enu StartM, double HeadingDeg, Enu GoalM, double GoalRadiusM)
{
    public const double Ever = double.PositiveInfinity;

    public UnicycleLimits Limits { get; init; } = new(10, 10, 1);

    public double RadiusM { get; init; } = 5;

    public double SeparationM { get; init; } = 10;

    public double HalfWidthM { get; init; } = 1000;

    public double? DepartAfterS { get; init; }

    public KeepOutZone[] Zones { get; init; } = [];

    public Hazard[] Hazards { get; init; } = [];

    public Surroundings Around
    {
        get
        {
            var task = new UnicycleTask
            {
                Id = 7,
                ProfileName = "test",
                Profile = new UnicycleProfile { Limits = Limits, Plan = Limits, WindMps = 0, TurnErrorRadS = 0, ControlPeriodS = 0.01 },
                CruiseHeightM = 0,
                StartM = StartM,
                HeadingDeg = HeadingDeg,
                GoalM = GoalM,
                GoalRadiusM = GoalRadiusM,
                ArriveByS = 0,
                DepartAfterS = DepartAfterS,
            };
            var scenario = new Scenario(default, SeparationM, Scenes.Box(-HalfWidthM, -HalfWidthM, HalfWidthM, HalfWidthM), Zones, [task]);
            return new Surroundings(task, Barrier.AllOf(scenario), Hazards, SeparationM);
        }
    }

    /// <summary>Eastwards along the axis: 985 m to the point where the tube is inside the goal.</summary>
    public static Trip East { get; } = new(new Enu(-500, 0), 90, new Enu(500, 0), 20);

    public static Hazard Parked(string name, Enu atM, double radiusM, double fromS, double untilS) =>
        new DiscHazard(name, fromS, untilS, 0, _ => atM, radiusM);

    public static Hazard Passing(Enu atM, double atS, Enu velocityMps, double radiusM, double halfLifeS = 1000) => new DiscHazard(
        "the other", atS - halfLifeS, atS + halfLifeS, velocityMps.Length, timeS => atM + ((timeS - atS) * velocityMps), radiusM);

    /// <summary>Plans, and holds the path against the task by dense sampling.</summary>
    public ArcPath Plan(long mostBytes = 1_000_000_000, CancellationToken cancellation = default)
    {
        const int Samples = 5000;
        Surroundings around = Around;
        ArcPath path = PathPlanner.Plan(around, Limits, RadiusM, mostBytes, cancellation);
        Assert.Equal(around.Task.Start, path.Start);
        Assert.InRange(path.EndS, path.StartS, 0);
        Assert.InRange(path.StartS, DepartAfterS ?? -Ever, 0);
        Assert.InRange((path.End.PositionM - GoalM).Length, 0, GoalRadiusM - RadiusM);
        Assert.All(path.Legs, leg => Assert.InRange(leg.Steering.SpeedMps, Limits.MinSpeedMps, Limits.MaxSpeedMps));
        Assert.All(path.Legs, leg => Assert.InRange(leg.Steering.TurnRateRadS, -Limits.TurnRateRadS, Limits.TurnRateRadS));
        double leastM = Ever;
        for (int sample = 0; sample <= Samples; sample++)
        {
            double timeS = double.Lerp(path.StartS, path.EndS, (double)sample / Samples);
            Enu atM = path.At(timeS).PositionM;
            leastM = around.Barriers.Select(barrier => barrier.ClearanceM(atM))
                .Concat(Hazards.Where(hazard => hazard.ExistsAt(timeS)).Select(hazard => hazard.ClearanceM(atM, timeS)))
                .Aggregate(leastM, Math.Min);
        }

        Assert.True(leastM > RadiusM, $"The path has a clearance of {leastM} m for a tube of {RadiusM} m.");
        return path;
    }
}
