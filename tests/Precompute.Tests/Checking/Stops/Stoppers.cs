using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking.Stops;

/// <summary>Sketches with a round envelope: a reserve is 5 m in radius in a hover, and at 5 m/s it is 6 m around a line of 10 m.</summary>
internal static class Stoppers
{
    public static readonly MulticopterProfile Profile = Sketch.Profile with
    {
        Failsafe = new FailsafeEnvelope
        {
            RunOnS = 1,
            BrakeMps2 = 2.5,
            StrayM = 1,
            StrayS = 0.2,
            HoldS = 2,
            SinkMps = 1,
            SlowBelowM = 5,
            LandMps = 0.5,
        },
    };

    private static readonly MulticopterTable Table = Sketch.TableFor(Profile);

    /// <summary>A straight flight that leaves room for the ramp, and is halfway at the given time.</summary>
    public static PlannedMulticopter Line(int id, Enu fromM, Enu toM, double halfwayS = 0, double heightM = 10)
    {
        var sketch = new Sketch(id, fromM, toM) { HeightM = heightM, Pace = StopRules.Room(Profile) };
        MulticopterPlan plan = sketch.Build().Plan;
        return Enveloped((sketch with { DepartS = halfwayS - ((plan.CruiseFromS + plan.CruiseUntilS) / 2) }).Build());
    }

    public static PlannedMulticopter Enveloped(PlannedMulticopter vehicle) =>
        new(vehicle.Task with { Profile = Profile }, Table, vehicle.Plan with { TableId = Table.Id });

    /// <summary>Of plans that keep every other rule.</summary>
    public static IReadOnlyList<StopHazard> Hazards(params PlannedVehicle[] vehicles)
    {
        FleetPlan fleet = Sketch.Fleet(vehicles);
        CheckResult result = PlanChecker.Check(fleet);
        Assert.Empty(result.Violations);
        Assert.Equal(result.Stops.Hazards.Count == 0, result.FailSafe);
        Assert.Equal(result.FailSafe, PlanChecker.StopsAreSafe(fleet));
        return result.Stops.Hazards;
    }

    /// <summary>The span holds the true one, and is hardly longer.</summary>
    public static void AssertSpan(double fromS, double untilS, PlanSpan span)
    {
        Assert.InRange(span.FromS, fromS - 0.021, fromS + 1e-5);
        Assert.InRange(span.UntilS, untilS - 1e-5, untilS + 0.021);
    }
}
