using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Unicycles.Glide;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

public class PathRuleTests
{
    private static readonly Glide OnTheLimits =
        new(300, new Pose(1, 2, 0), Leg(2), Leg(1, 1), Leg(1, -1, 5)) { DepartS = -4, HeightM = 30 };

    private static readonly PlannedUnicycle Good = OnTheLimits.Tracked();
    private static readonly PathPlan Plan = (PathPlan)Good.Plan;

    private static readonly Dictionary<string, PathPlan> BadPlans = new()
    {
        ["was made for table 0123"] = Plan with { TableId = "0123" },
        ["tube radius is 0.49999 m, and its table needs 0.5 m"] = Plan with { RadiusM = 0.49999 },
        ["tube radius is NaN"] = Plan with { RadiusM = double.NaN },
        ["id is not from 1 to 1000000"] = Plan with { VehicleId = 0 },
        ["speed is 10.00001 m/s at -2 s, at (east 21, north 2, up 30); the limit is 10."] = With(Leg(1e-6, 0, 10.00001)),
        ["speed is 4.99999 m/s at -2 s, at (east 21, north 2, up 30); the least allowed is 5."] = With(Leg(1e-6, 0, 4.99999)),
        ["speed is -10 m/s"] = With(Leg(1e-6, 0, -10)),
        ["turn rate is 1.00001 rad/s"] = With(Leg(1e-6, 1.00001)),
        ["turn rate is 1.00002 rad/s"] = With(Leg(1e-6, -1.00002)),
    };

    private static readonly Dictionary<string, UnicycleTask> BadTasks = new()
    {
        ["it has the plan of vehicle 300"] = Good.Task with { Id = 7 },
        ["method is tracking, and its task's is basic"] = Good.Task with { OwnMethod = PlanningMethod.Basic },
        ["another profile than \"glider\""] = Good.Task with { Profile = Profile with { WindMps = 1.000001 } },
        ["0.00001 m from its start"] = Good.Task with { StartM = new Enu(1, 2.00001) },
        ["NaN m from its start"] = Good.Task with { StartM = new Enu(double.NaN, 2) },
        ["0.001° off its headingDeg"] = Good.Task with { HeadingDeg = 90.001 },
        ["NaN° off"] = Good.Task with { HeadingDeg = double.NaN },
        ["cruiseHeightM is 30.00001 m"] = Good.Task with { CruiseHeightM = 30.00001 },
        ["cruiseHeightM is NaN"] = Good.Task with { CruiseHeightM = double.NaN },
        ["departAfterS is -3.99999 s"] = Good.Task with { DepartAfterS = -3.99999 },
        ["departAfterS is NaN"] = Good.Task with { DepartAfterS = double.NaN },
        ["arriveByS is -0.00001 s"] = Good.Task with { ArriveByS = -0.00001 },
        ["arriveByS is NaN"] = Good.Task with { ArriveByS = double.NaN },
        ["reaches 1.5 m from the goal's centre; the goal's radius is 1.49999 m"] = Good.Task with { GoalRadiusM = 1.49999 },
        ["the goal's radius is NaN"] = Good.Task with { GoalRadiusM = double.NaN },
    };

    public static TheoryData<string> PlanFaults => [.. BadPlans.Keys];

    public static TheoryData<string> TaskFaults => [.. BadTasks.Keys];

    [Fact]
    public void A_plan_on_every_limit_passes()
    {
        Assert.Empty(PlanRules.Violations(Plan, Table));
        Assert.Empty(Violations(Good));
        Assert.Empty(Violations(Good with { Task = Good.Task with { HeadingDeg = 90 - 360 } }));
    }

    [Theory]
    [MemberData(nameof(PlanFaults))]
    public void The_vehicle_and_the_checker_both_refuse_a_plan_that_breaks_a_rule(string expected)
    {
        Assert.Contains(expected, PlanRules.Violations(BadPlans[expected], Table)[0]);
        Assert.Contains(Violations(Good with { Plan = BadPlans[expected] }), text => text.Contains(expected));
    }

    [Theory]
    [MemberData(nameof(TaskFaults))]
    public void A_plan_that_does_not_do_its_task_fails(string expected) =>
        Assert.Contains(expected, Assert.Single(Violations(Good with { Task = BadTasks[expected] })));

    [Fact]
    public void A_path_that_goes_further_than_the_bound_covers_single_precision_is_refused()
    {
        double speedMps = Table.Profile.Plan.MaxSpeedMps, rangeS = (Table.SinglePrecisionRangeM - Plan.RadiusM) / speedMps;

        Assert.Empty(PlanRules.Violations(With(Leg(rangeS - 3.1, 0, speedMps)), Table));
        Assert.Contains("lengthen controlPeriodS", Assert.Single(PlanRules.Violations(With(Leg(rangeS + 0.1, 0, speedMps)), Table)));

        // A whole circle ends where it began.
        PathPlan circle = With(Leg(4 * rangeS, Math.Tau / (4 * rangeS), speedMps));
        Assert.Contains("lengthen controlPeriodS", Assert.Single(PlanRules.Violations(circle, Table)));
    }

    [Fact]
    public void Numbers_out_of_range_are_refused_and_not_measured()
    {
        PathPlan[] plans =
        [
            Plan with { HeightM = double.NaN },
            Plan with { HeightM = -1 },
            Plan with { RadiusM = double.PositiveInfinity },
            Plan with { Path = (OnTheLimits with { DepartS = 2e7 }).Path },
            Plan with { Path = (OnTheLimits with { Start = new Pose(2e7, 0, 0) }).Path },
            With(Leg(1, 1e6)),
            With(Leg(1e-9, 0, 1e8)),
        ];
        foreach (PathPlan plan in plans)
        {
            CheckResult result = PlanChecker.Check(Sketch.Fleet(Good with { Plan = plan }, (OnTheLimits with { Id = 2 }).Tracked()));

            Assert.Contains(PlanRules.Violations(plan, Table), text => text.Contains("out of range"));
            Assert.Contains(result.Violations, text => text.Contains("out of range"));
            Assert.Null(result.MinTubeGapM);
        }
    }

    [Theory]
    [InlineData(-3.99999)]
    [InlineData(double.NaN)]
    public void A_vehicle_may_not_depart_before_its_fleet(double startS)
    {
        PathPlan plan = Plan with { FleetStartS = startS };

        Assert.Contains("before the fleet's start", Assert.Single(PlanRules.Violations(plan, Table)));
        Assert.Contains(
            "and the first departure is at -4 s",
            PlanChecker.Check(Sketch.Fleet(Good) with { Vehicles = [Good with { Plan = plan }] }).Violations[0]);
    }

    [Fact]
    public void A_plan_for_another_origin_fails() =>
        Assert.Contains("its plan's origin is (0°", Assert.Single(Violations(Good with { Plan = Plan with { Origin = default } })));

    [Fact]
    public void Tracking_needs_a_table_and_a_table_needs_a_tracking_plan()
    {
        Assert.Contains("it has no table", Assert.Single(Violations(Good with { Table = null })));
        Assert.Contains("basic method", Assert.Single(PlanRules.Violations(Plan with { TableId = null }, Table)));
    }

    [Fact]
    public void A_basic_plan_has_the_full_limits_and_no_tube_and_ends_in_its_goal()
    {
        PlannedUnicycle basic = new Glide(1, default, Leg(1, 2, 25), Leg(1, -2, 1)).Basic();
        PlannedUnicycle wide = basic with { Plan = (PathPlan)basic.Plan with { RadiusM = 1e-7 } };

        Assert.Empty(Violations(basic));
        Assert.Contains("the basic method has none", Assert.Single(Violations(wide)));
        Assert.Contains("its path ends", Assert.Single(Violations(basic with { Task = basic.Task with { GoalRadiusM = 0.99999 } })));
        Assert.Contains("the limit is 25.", Assert.Single(Violations(new Glide(1, default, Leg(1, 0, 25.00001)).Basic())));
        Assert.Contains("the limit is 2.", Assert.Single(Violations(new Glide(1, default, Leg(1, 2.00001)).Basic())));
    }

    private static PathPlan With(Leg leg) => Plan with { Path = (OnTheLimits with { Legs = [Leg(2), leg, Leg(1)] }).Path };

    private static IReadOnlyList<string> Violations(PlannedUnicycle vehicle) => PlanChecker.Check(Sketch.Fleet(vehicle)).Violations;
}
