using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>One vehicle's problem, with the lengths from which every step and tolerance is taken, so that none is in metres.</summary>
internal sealed class Course
{
    public Course(Surroundings around, UnicycleLimits limits, double radiusM)
    {
        (Around, Limits, RadiusM, Start) = (around, limits, radiusM, around.Task.Start);
        Goal = new Disc(around.Task.GoalM.Horizontal, around.Task.GoalRadiusM - radiusM);
        SizeM = around.SeparationM + radiusM;
        double wantedM = Math.Min(1e-3 * Math.Min(SizeM, around.Task.GoalRadiusM), Goal.RadiusM / 8);

        // Any less, and the test would take too many steps, or steps too short for the clock.
        double spanM = Math.Max(around.Task.GoalRadiusM, (Goal.CentreM - Start.PositionM).Length);
        SpareM = Math.Max(wantedM, Math.Max(1e-6 * spanM, 1e-13 * Math.Abs(around.Task.ArriveByS) * limits.MaxSpeedMps));
        Aim = Goal with { RadiusM = Goal.RadiusM - MarginM };
        LatestS = around.Task.ArriveByS - (SpareM / limits.MaxSpeedMps / 8);
        Posts = [.. around.Hazards.Where(IsPost).Select(hazard =>
        {
            var (centreM, reachM) = hazard.Bounds(LatestS);
            return new Wall(hazard.Name, centreM, centreM, reachM + radiusM);
        })];
    }

    public Surroundings Around { get; }

    public UnicycleLimits Limits { get; }

    /// <summary>The tube's.</summary>
    public double RadiusM { get; }

    public Pose Start { get; }

    /// <summary>Where the centre of the tube may end.</summary>
    public Disc Goal { get; }

    /// <summary>The goal less the margin.</summary>
    public Disc Aim { get; }

    /// <summary>The least by which another vehicle must be missed.</summary>
    public double SizeM { get; }

    /// <summary>A path with this much room everywhere passes the test, and one that passes has half of it.</summary>
    public double SpareM { get; }

    /// <summary>The room that a path is made with, so that it passes.</summary>
    public double MarginM => 2 * SpareM;

    /// <summary>The deadline, less an allowance for rounding.</summary>
    public double LatestS { get; }

    public double EarliestS => Around.Task.DepartAfterS ?? double.NegativeInfinity;

    /// <summary>At full speed.</summary>
    public double TurnRadiusM => Limits.MaxSpeedMps / Limits.TurnRateRadS;

    /// <summary>The hazards that stand still for as long as the vehicle could be flying.</summary>
    public IReadOnlyList<Wall> Posts { get; }

    public bool IsPost(Hazard hazard) =>
        hazard is DiscHazard { SpeedMps: 0, FromS: double.NegativeInfinity } && hazard.UntilS >= Around.Task.ArriveByS;

    /// <summary>Negative inside the goal.</summary>
    public double ShortOfGoalM(Enu pointM) => (pointM - Goal.CentreM).HorizontalLength - Goal.RadiusM;
}
