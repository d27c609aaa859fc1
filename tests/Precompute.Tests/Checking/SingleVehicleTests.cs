using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Checking;

public class SingleVehicleTests
{
    private static readonly Sketch Line = new(1, new Enu(-50, 0), new Enu(46, 28));
    private static readonly PlannedMulticopter Good = Line.Build();
    private static readonly MulticopterPlan Plan = Good.Plan;
    private static readonly ReferenceLimits Pace = Sketch.Profile.Plan;
    private static readonly Enu Up = new(0, 0, 1), Ahead = new(0.96, 0.28);

    private static readonly Dictionary<string, Func<MulticopterPlan>> BadPlans = new()
    {
        ["its id is not"] = () => Plan with { VehicleId = 255 },
        ["was made for table 0123"] = () => Plan with { TableId = "0123" },
        ["before the fleet's start at 0.001 s"] = () => Plan with { FleetStartS = 0.001 },
        ["fleet's start at NaN"] = () => Plan with { FleetStartS = double.NaN },
        ["tube radius is 1.9999 m, and its table needs 2 m"] = () => Plan with { Tube = Plan.Tube with { RadiusM = 1.9999 } },
        ["column radius is 3 m"] = () => Plan with { Tube = Plan.Tube with { ColumnRadiusM = 3 } },
        ["half-height is 1.4999 m"] = () => Plan with { Tube = Plan.Tube with { HalfHeightM = 1.4999 } },
        ["tube holds a number"] = () => Plan with { Tube = Plan.Tube with { RadiusM = double.NaN } },
        ["out of range"] = () => Sketch.Wobble(Plan, 20, 1, 1e300 * Ahead),
        ["out of order"] = () => Plan with { CruiseUntilS = Plan.CruiseFromS - 1 },
        ["NaN, "] = () => Plan with { TrackFromS = double.NaN },
        ["ground at departure is 0.001 m"] = () =>
            Plan with { Trajectory = new Trajectory(Line.FromM + (0.001 * Up), Plan.Trajectory.Knots) },
        ["acceleration at departure is 0.01"] = () => Sketch.Add(Plan, new Knot(0, 0.01 * Up), new Knot(0.001, default)),
        ["ground at arrival is 0.001 m"] = () => (Line with { EndUpM = 0.001 }).Build().Plan,
        ["sink rate at touchdown is 0.7001"] = () => (Line with { SinkMps = 0.7001 }).Build().Plan,
        ["depth under the ground"] = () => Sketch.Wobble(Plan, 0, 0.005, -0.2 * Up),
        ["height before the table flies"] = () => Plan with { TrackFromS = Plan.TrackFromS + 0.05 },
        ["height after the table hands back is 2.0007 m"] = () => Plan with { TrackUntilS = Plan.TrackUntilS - 0.001 },
        ["while the table flies is 0.0007 m"] = () => Plan with { TrackUntilS = Plan.TrackUntilS + 0.001 },
        ["hand-over height in the 4 s hover before the table flies is 0.001 m"] = () => (Line with { HoverM = 1.999 }).Build().Plan,
        ["vertical speed in the 4 s hover"] = () => (Line with { HoldS = 3.99 }).Build().Plan,
        ["change of height in cruise"] = () => Sketch.Wobble(Plan, 25, 0.005, 0.2 * Up),
        ["horizontal speed before cruise"] = () => Plan with { CruiseFromS = Plan.CruiseFromS + 0.005 },
        ["horizontal speed after cruise"] = () => Plan with { CruiseUntilS = Plan.CruiseUntilS - 0.005 },
        ["horizontal speed is 5.0001 m/s"] = () => Paced(Pace with { SpeedMps = 5.0001 }),
        ["horizontal speed is 5.000005 m/s"] = () => Sketch.Wobble(Plan, 28, 0.005, 0.001 * Ahead),
        ["horizontal acceleration is 1.2501"] = () => Paced(Pace with { AccelMps2 = 1.2501 }),
        ["horizontal jerk is 0.6251"] = () => Paced(Pace with { JerkMps3 = 0.6251 }),
        ["horizontal jerk is 2"] = () => Sketch.Wobble(Plan, 28, 0.00001, 0.000011 * Ahead),
        ["climb rate is 1.5001"] = () => Paced(Pace with { ClimbMps = 1.5001 }),
        ["descent rate is 1.1 m/s"] = () => Sketch.Wobble(Plan, Plan.CruiseUntilS + 2, 1.6, 0.25 * Up),
        ["vertical acceleration is 0.5001"] = () => (Line with { VerticalMps2 = 0.5001 }).Build().Plan,
    };

    private static readonly Dictionary<string, Func<MulticopterTask, MulticopterTask>> BadTasks = new()
    {
        ["it has the plan of vehicle 1"] = task => task with { Id = 2 },
        ["another profile than \"quad\""] = task => task with { Profile = task.Profile with { WindMps = 6.1 } },
        ["departAfterS is 0.001 s"] = task => task with { DepartAfterS = 0.001 },
        ["departAfterS is NaN"] = task => task with { DepartAfterS = double.NaN },
        ["may touch down as late as"] = task => task with { ArriveByS = task.ArriveByS - 0.001 },
        ["arriveByS is NaN"] = task => task with { ArriveByS = double.NaN },
        ["0.001 m from its pad"] = task => task with { StartM = task.StartM + (0.001 * Ahead) },
        ["cruiseHeightM is 10.001 m"] = task => task with { CruiseHeightM = 10.001 },
        ["reaches 5 m from the goal's centre"] = task => task with { GoalRadiusM = 4.999 },
        ["reaches NaN m"] = task => task with { GoalM = new Enu(double.NaN, 0) },
    };

    public static TheoryData<string> PlanFaults => [.. BadPlans.Keys];

    public static TheoryData<string> TaskFaults => [.. BadTasks.Keys];

    [Theory]
    [InlineData(0)]
    [InlineData(-1000.123)]
    [InlineData(86400.7)]
    public void A_plan_exactly_on_its_limits_passes(double departS)
    {
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Line with { DepartS = departS }));

        Assert.Empty(result.Violations);
        Assert.True(result.Passed);
        Assert.Null(result.MinSeparationM);
        Assert.Null(result.MinTubeGapM);
    }

    [Theory]
    [MemberData(nameof(PlanFaults))]
    public void The_vehicle_and_the_checker_both_refuse_a_plan_that_breaks_a_rule(string expected)
    {
        MulticopterPlan plan = BadPlans[expected]();
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Good) with { Vehicles = [Good with { Plan = plan }] });

        AssertSays(expected, PlanRules.Violations(plan, Sketch.Table));
        AssertSays(expected, result.Violations);
        Assert.False(result.Passed);
    }

    [Theory]
    [MemberData(nameof(TaskFaults))]
    public void A_plan_that_does_not_do_its_task_fails(string expected)
    {
        CheckResult result = PlanChecker.Check(Sketch.Fleet(Good with { Task = BadTasks[expected](Good.Task) }));

        Assert.Contains(expected, Assert.Single(result.Violations));
    }

    [Fact]
    public void A_plan_for_another_origin_fails() => AssertSays(
        "its plan's origin is (47.4°, 8.5°, 491 m)",
        PlanChecker.Check(Sketch.Fleet(Good with { Plan = Plan with { Origin = Sketch.Origin with { AmslM = 491 } } })).Violations);

    [Fact]
    public void A_violation_names_the_vehicle_the_time_the_place_and_the_figures() => Assert.Equal(
        "Vehicle 1: its distance from the ground at arrival is 0.25 m at 56.19 s, at (east 46, north 28, up 0.25); the limit is 0.",
        Assert.Single(PlanRules.Violations(
            (Line with { EndUpM = 0.25, DepartS = 56.19 - (Plan.ArriveS - (0.25 / 0.7)) }).Build().Plan, Sketch.Table)));

    [Fact]
    public void A_speed_peak_between_two_knots_is_found()
    {
        // The acceleration passes zero halfway between knots, where the speed peaks 0.0015 over the limit; at both knots it is under.
        Knot[] surge =
        [
            new(26, default), new(26.5, -0.001 * Ahead), new(27, default),
            new(27.01, 0.004 * Ahead), new(29.01, -0.004 * Ahead), new(29.02, default),
        ];
        MulticopterPlan plan = Sketch.Add(Plan, surge);

        Assert.All(plan.Trajectory.Knots, knot => Assert.True(plan.Trajectory.At(knot.TimeS).VelocityMps.HorizontalLength < 5 + 1e-9));
        AssertSays("horizontal speed is 5.00152 m/s at 28.01 s", PlanRules.Violations(plan, Sketch.Table));
    }

    [Fact]
    public void Peaks_agree_with_very_dense_sampling()
    {
        var random = new Random(1);
        double Any() => (2 * random.NextDouble()) - 1;
        Func<ReferenceState, double>[] quantities =
        [
            s => s.PositionM.Up, s => -s.PositionM.Up, s => s.VelocityMps.Up, s => -s.VelocityMps.Up,
            s => s.VelocityMps.HorizontalLength, s => s.AccelMps2.HorizontalLength,
        ];
        for (int run = 0; run < 200; run++)
        {
            var trajectory = new Trajectory(
                default, Enumerable.Range(0, 6).Select(i => new Knot(i + (0.4 * Any()), new Enu(Any(), Any(), Any()))));
            double fromS = 1.5 + Any(), untilS = 3.5 + Any();
            ReferenceState[] samples = [.. Enumerable.Range(0, 10_001).Select(i => trajectory.At(double.Lerp(fromS, untilS, i / 1e4)))];
            var points = new TurningPoints(trajectory);

            Assert.All(
                quantities,
                quantity => Assert.InRange(points.Peak(fromS, untilS, quantity).Value - samples.Max(quantity), -1e-12, 3e-3));
        }
    }

    private static MulticopterPlan Paced(ReferenceLimits pace) => (Line with { Pace = pace }).Build().Plan;

    private static void AssertSays(string expected, IReadOnlyList<string> violations) =>
        Assert.True(
            violations.Any(text => text.Contains(expected, StringComparison.Ordinal)),
            $"No \"{expected}\" in:\n{string.Join('\n', violations)}");
}
