using SafePath.Checking.Plans;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking;

public class FleetTests
{
    private static readonly Sketch Eastbound = new(1, new Enu(-50, 0), new Enu(50, 0));

    [Fact]
    public void Passing_exactly_at_the_separation_is_allowed()
    {
        CheckResult result = PlanChecker.Check(Passing(9));

        Assert.Empty(result.Violations);
        Assert.Equal(9, result.MinSeparationM.Value, 1e-6);
        Assert.Equal(5, result.MinTubeGapM.Value, 1e-6);
    }

    [Fact]
    public void A_loss_of_separation_that_lasts_three_milliseconds_fails()
    {
        // At 10 m/s the two are within 9 m for 2 √(9² − 8.99999²) / 10 s.
        string violation = Assert.Single(PlanChecker.Check(Passing(8.99999)).Violations);

        Assert.StartsWith("Vehicles 1 and 2: their tubes are 4.99999 m apart at 30.833 s, at (east ", violation);
        Assert.EndsWith("north 9, up 10); the separation is 5 m.", violation);
    }

    [Theory]
    [InlineData(0, 18, 5, true)]
    [InlineData(0, 17.999, 4.999, false)]
    [InlineData(7, 17, 5, true)]
    [InlineData(7, 16.99, 4.992, false)]
    [InlineData(3, 12, 0, false)]
    public void The_gap_between_cylinders_is_Euclidean(double asideM, double heightM, double gapM, bool passes)
    {
        // The higher vehicle leaves earlier by the length of its extra climb.
        var above = new Sketch(2, new Enu(100, asideM), new Enu(-100, asideM))
        {
            HeightM = heightM,
            DepartS = -10 - ((heightM - 10) / 1.5),
        };
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Eastbound, above));

        Assert.Equal(gapM, result.MinTubeGapM.Value, 1e-4);
        Assert.Equal(passes, result.Passed);
    }

    [Theory]
    [InlineData(-50, 1000)]
    [InlineData(50, -1000)]
    public void A_vehicle_keeps_its_pad_and_its_landing_spot_for_ever(double eastM, double departS)
    {
        var other = new Sketch(2, new Enu(eastM, 12.999), new Enu(eastM, 100));
        other = departS > 0 ? other with { FromM = other.ToM, ToM = other.FromM } : other;
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Eastbound with { DepartS = departS }, other));

        Assert.Contains("their tubes are 4.999 m apart", Assert.Single(result.Violations));
    }

    [Theory]
    [InlineData(0.099, 4)]
    [InlineData(0.101, 2)]
    [InlineData(-0.101, 2)]
    [InlineData(-0.099, 4)]
    public void The_column_reaches_into_the_tracked_span_by_the_clock_error(double insideS, double radiusM)
    {
        PlannedMulticopter vehicle = Eastbound.Build();
        double timeS = insideS > 0 ? vehicle.Plan.TrackFromS + insideS : vehicle.Plan.TrackUntilS + insideS;
        Occupancy occupancy = Assert.Single(Occupancies.Of([vehicle]));

        Stretch stretch = occupancy.Stretches.Single(stretch => stretch.Arc.FromS <= timeS && timeS < stretch.Arc.UntilS);
        Assert.Equal(radiusM, stretch.Cylinder.RadiusM);
    }

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(0.2, true)]
    public void A_pass_that_is_safe_only_on_a_perfect_clock_fails(double afterHandOverS, bool passes)
    {
        // Abeam, 27.5 s after it departs, the low vehicle is 5 mm too near the column. A tenth of a second earlier it is clear.
        var low = new Sketch(2, new Enu(-60.995, -50), new Enu(-60.995, 50))
        {
            HeightM = 4,
            Pace = Sketch.Profile.Plan with { ClimbMps = 0.5 },
            DepartS = Eastbound.Build().Plan.TrackFromS + afterHandOverS - 27.5,
        };
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Eastbound, low));

        Assert.Equal(passes, result.Passed);
        Assert.Equal(double.Hypot(10.995, 5 * (afterHandOverS - 0.1)) - 6, result.MinTubeGapM.Value, 1e-6);
    }

    [Fact]
    public void Every_plan_must_carry_the_first_departure()
    {
        FleetPlan fleet = Passing(20);
        var second = (PlannedMulticopter)fleet.Vehicles[1];
        fleet = fleet with { Vehicles = [fleet.Vehicles[0], second with { Plan = second.Plan with { FleetStartS = -11 } }] };

        Assert.Equal("Vehicle 2: its plan starts the fleet at -11 s, and the first departure is at -10 s.", Only(fleet));
    }

    [Fact]
    public void The_plans_must_be_those_of_the_scenario()
    {
        FleetPlan fleet = Passing(20);
        var (first, second) = ((PlannedMulticopter)fleet.Vehicles[0], fleet.Vehicles[1]);

        Assert.Contains(
            "Vehicle 1: it needs one task in the scenario and one plan, and has 1 and 0",
            Only(fleet with { Vehicles = [second] }));
        Assert.Contains("has 0 and 1", Only(fleet with { Scenario = fleet.Scenario with { Vehicles = [second.Task] } }));
        Assert.Contains(
            "another task",
            Only(fleet with { Vehicles = [first with { Task = first.Task with { GoalRadiusM = 9 } }, second] }));
        Assert.Contains("has 1 and 2", PlanChecker.Check(fleet with { Vehicles = [first, second, second] }).Violations[0]);
        Assert.Contains("no plans", Only(new FleetPlan(fleet.Scenario with { Vehicles = [] }, [])));
        Assert.Contains("separation is NaN", Only(fleet with { Scenario = fleet.Scenario with { SeparationM = double.NaN } }));
        Assert.Contains("abort is NaN s", Only(fleet with { Scenario = fleet.Scenario with { AbortSpreadS = double.NaN } }));
        Assert.Contains("abort is -9 s", Only(fleet with { Scenario = fleet.Scenario with { AbortSpreadS = -9 } }));
    }

    [Fact]
    public void A_tube_may_touch_a_zone_and_may_not_graze_it_for_milliseconds()
    {
        static FleetPlan Tip(double northM) => Zoned(new(0.3, northM), new(1, 30), new(-1, 30));

        Assert.True(PlanChecker.Check(Tip(2)).Passed);
        Assert.Matches(
            "^Vehicle 1: its tube enters the keep-out zone \"mast\" at 30.89. s, at .east 0.[23].*: " +
            "the edge is 1.99999 m away and the radius is 2 m.$",
            Only(Tip(1.99999)));
    }

    [Fact]
    public void The_wider_column_must_clear_a_zone_too() =>
        Assert.Contains("the edge is 3 m away and the radius is 4 m", Only(Zoned(new(53, -9), new(60, 0), new(53, 9))));

    [Fact]
    public void A_flight_wholly_inside_a_zone_or_outside_the_area_fails()
    {
        Assert.Contains("is inside the keep-out zone \"mast\"", Only(Zoned(Sketch.Square(500))));
        Assert.Contains("is outside the area", Only(Within(new(100, 100), new(200, 100), new(100, 200))));
    }

    [Fact]
    public void A_flight_may_use_the_bay_of_a_concave_zone() => Assert.True(PlanChecker.Check(
        Zoned(new(-60, 5), new(55, 5), new(55, -5), new(-60, -5), new(-60, -20), new(70, -20), new(70, 20), new(-60, 20))).Passed);

    [Theory]
    [InlineData(2, true)]
    [InlineData(1.999, false)]
    [InlineData(-5, false)]
    public void A_notch_in_a_concave_area_is_outside_it(double tipM, bool passes) => Assert.Equal(
        passes,
        PlanChecker.Check(Within(new(-54, -20), new(54, -20), new(54, 20), new(0.01, 20), new(0, tipM), new(-0.01, 20), new(-54, 20)))
            .Passed);

    [Fact]
    public void A_polygon_that_is_none_fails()
    {
        Assert.Contains("all finite", Only(Zoned(new(500, 500), new(double.NaN, 600), new(600, 600))));
        Assert.Contains("at least 3 corners", Only(Within()));
    }

    [Fact]
    public void Two_hundred_and_fifty_vehicles_are_checked_pair_by_pair()
    {
        Sketch[] lanes =
            [.. Enumerable.Range(1, 250).Select(id => new Sketch(id, new Enu(-50, 13 * id), new Enu(50, 13 * id)) { DepartS = id % 7 })];
        Assert.True(PlanChecker.Check(Sketch.Fleet(lanes)).Passed);

        lanes[249] = lanes[249] with { ToM = new Enu(62.99, 13 * 200), HeightM = 30 };
        Assert.StartsWith("Vehicles 200 and 250: their tubes are 4.99 m apart", Only(Sketch.Fleet(lanes)));
    }

    private static string Only(FleetPlan fleet) => Assert.Single(PlanChecker.Check(fleet).Violations);

    private static FleetPlan Passing(double asideM) =>
        Sketch.Fleet(Eastbound, new Sketch(2, new Enu(100, asideM), new Enu(-100, asideM)) { DepartS = -10 });

    private static FleetPlan Zoned(params Enu[] cornersM)
    {
        FleetPlan fleet = Sketch.Fleet(Eastbound);
        return fleet with { Scenario = fleet.Scenario with { KeepOut = [new KeepOutZone("mast", cornersM)] } };
    }

    private static FleetPlan Within(params Enu[] cornersM)
    {
        FleetPlan fleet = Sketch.Fleet(Eastbound);
        return fleet with { Scenario = fleet.Scenario with { AreaM = cornersM } };
    }
}
