using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using static SafePath.Ground.Tests.Reports.Page;

namespace SafePath.Ground.Tests.Reports;

/// <summary>Two vehicles fly abreast, 20 m apart, and keep the separation that each test gives.</summary>
public class StopSectionTests
{
    [Fact]
    public void A_fail_safe_plan_says_so_and_marks_no_part_of_a_track()
    {
        string page = Report.ForPlan(Pair(5));

        Assert.Contains(">fail-safe</a>", Verdict(page));
        Assert.Contains("These plans are fail-safe.", Words(page));
        Assert.All(Data(page)["vehicles"].AsArray(), vehicle => Assert.Empty(vehicle["hazards"].AsArray()));
    }

    [Fact]
    public void Another_says_who_endangers_whom_and_marks_where()
    {
        string page = Report.ForPlan(Pair(11.5));

        Assert.Contains(">not fail-safe</a>", Verdict(page));
        Assert.Contains("Vehicle 2 endangers vehicle 1 if it stops from 0 to", Between(page, "id=\"stops\"", "</section>"));
        Assert.Equal(0, Rows(Data(page)["vehicles"][1]["hazards"])[0][0]);
    }

    [Fact]
    public void A_zone_that_a_stop_could_land_in_is_named_as_text()
    {
        FleetPlan fleet = Pair(5);
        var zone = new KeepOutZone("<b>yard", [new(40, 15), new(50, 0), new(30, 0)]);

        string words = Words(Report.ForPlan(fleet with { Scenario = fleet.Scenario with { KeepOut = [zone] } }));

        Assert.Contains("the keep-out zone &quot;&lt;b&gt;yard&quot;.", words);
        Assert.Contains("These plans are fail-safe.", words);
    }

    [Fact]
    public void The_rows_of_a_reserve_give_its_far_end_and_its_radius()
    {
        FleetPlan fleet = Pair(5);
        var (task, _, plan) = (PlannedMulticopter)fleet.Vehicles[0];

        double[][] rows = Rows(Data(Report.ForPlan(fleet))["vehicles"][0]["reserve"]);

        Assert.InRange(rows.Length, 5, 100);
        Assert.All(rows, row =>
        {
            var (atM, velocityMps, _) = plan.Trajectory.At(row[0]);
            Reserve reserve = new Reserves(task.Profile, plan.Tube).At(row[0], atM, velocityMps);
            Assert.InRange((new Enu(row[1], row[2], row[3]) - (reserve.ToM with { Up = reserve.RadiusM })).Length, 0, 0.03);
        });
    }

    private static FleetPlan Pair(double separationM)
    {
        FleetPlan fleet = Flights.Abreast(2);
        PlannedVehicle[] vehicles =
        [
            .. fleet.Vehicles.Cast<PlannedMulticopter>().Select(vehicle => vehicle with
            {
                Plan = vehicle.Plan with { Trajectory = new(vehicle.Task.StartM with { Up = 10 }, vehicle.Plan.Trajectory.Knots) },
            }),
        ];
        return new FleetPlan(fleet.Scenario with { SeparationM = separationM }, vehicles);
    }
}
