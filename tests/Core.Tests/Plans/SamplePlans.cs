using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;

namespace SafePath.Core.Tests.Plans;

/// <summary>Plans to store and load. They are not meant to pass the checker.</summary>
internal static class SamplePlans
{
    /// <summary>The crossing example, with one table for the odd vehicles and another for the even ones.</summary>
    public static FleetPlan Fleet(int count = 4)
    {
        Scenario scenario = ScenarioFile.Load(Repository.Example("crossing.scenario.json"));
        scenario = scenario with { Vehicles = [.. scenario.Vehicles.Take(count)] };
        return new FleetPlan(scenario, [.. scenario.Vehicles.Cast<MulticopterTask>().Select(task => Vehicle(task, scenario.Origin))]);
    }

    private static PlannedMulticopter Vehicle(MulticopterTask task, GeoPoint origin)
    {
        var table = MulticopterTable.Create(
            task.Profile,
            new LawSettings(1 + (task.Id % 2), 0.5, 0.2, 1, 1, 0, 1),
            new ValueGrid(new ErrorState(1, 1, 1), (5, 5, 5), 0.001, new ushort[125]));
        var pushMps2 = new Enu(0.4, -0.3, 0.1);
        return new PlannedMulticopter(task, table, new MulticopterPlan
        {
            VehicleId = task.Id,
            Origin = origin,
            TableId = table.Id,
            FleetStartS = -50 - Math.PI,
            Tube = new Tube(2.1, 3.2, 1.3),
            Trajectory = new Trajectory(
                task.StartM, [new(-50, default), new(-40, pushMps2), new(-30, default), new(-20, -pushMps2), new(-10, default)]),
            TrackFromS = -45.1,
            CruiseFromS = -41.2,
            CruiseUntilS = -19.3,
            TrackUntilS = -12.4,
        });
    }
}
