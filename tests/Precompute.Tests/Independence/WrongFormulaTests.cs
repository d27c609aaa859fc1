using SafePath.Checking.Tables;
using SafePath.Checking.Tables.Multicopters;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Bounds.Multicopters;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Tests.Checking;
using SafePath.Precompute.Tests.Planning;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Tests.Independence;

/// <summary>Each test puts a mistake into a formula of the planner, the solver or the vehicle, and runs the product with it.</summary>
public class WrongFormulaTests
{
    private static MulticopterTable ReleasedTable => (MulticopterTable)TrackingTable.Load(
        Directory.GetFiles(Path.Combine(Repository.Root, "tests", "released", "cdf274c", "plans", "hop"), "*.sptable").Single());

    [Fact]
    public void The_planner_gives_no_plan_if_its_tube_takes_the_wrong_speed_for_the_clock_error()
    {
        var mutant = Mutant.WithProperty<ReferenceLimits>(
            typeof(Tube), nameof(Tube.For), nameof(ReferenceLimits.SpeedMps), nameof(ReferenceLimits.ClimbMps));

        Assert.Null(RefusalOfAHop());
        Assert.Matches(@"fail their check.* its tube radius is [\d.]+ m, and its table needs", mutant.Run(RefusalOfAHop));
    }

    [Fact]
    public void The_checker_refuses_a_column_that_counts_on_too_stiff_an_autopilot() => AssertOnlyTheCheckerRefuses(
        Mutant.WithConstant(typeof(Tube), nameof(Tube.AutopilotGiveM), Tube.AutopilotStiffnessPerS2, 1.8), "its column radius is");

    [Fact]
    public void The_checker_refuses_a_height_and_a_deadline_that_forget_the_error_on_the_pad() => AssertOnlyTheCheckerRefuses(
        Mutant.WithConstant(typeof(MulticopterProfile), $"get_{nameof(MulticopterProfile.TrueHeightErrorM)}", 2, 1),
        "may touch down as late as",
        "its tube half-height is 1 m, and its table needs 1.5 m");

    [Fact]
    public void Verification_refuses_a_bound_that_takes_the_period_for_the_delay()
    {
        var mutant = Mutant.WithProperty<MulticopterProfile>(
            typeof(ErrorBudget), nameof(ErrorBudget.BoundM), nameof(MulticopterProfile.DelayS), nameof(VehicleProfile.ControlPeriodS));

        string failure = Assert.Single(mutant.Run(VerifyWithItsOwnBound));

        Assert.Contains("and verification derives", mutant.Run(RefusalOfABound));
        Assert.EndsWith($"and its set allows {Figures.Text(ReleasedTable.BoundM)} m.", failure);
    }

    [Fact]
    public void Verification_refuses_a_unicycles_bound_that_forgets_half_of_the_wind_between_steps()
    {
        var mutant = Mutant.WithConstant(typeof(UnicycleBudget), nameof(UnicycleBudget.BoundM), 2, 4);

        Assert.Empty(ClaimsOfAUnicycle());
        Assert.StartsWith("The table claims", Assert.Single(mutant.Run(ClaimsOfAUnicycle)));
    }

    [Fact]
    public void Verification_refuses_a_law_that_counts_on_more_thrust_than_the_tilt_gives()
    {
        string[] failures = Mutant.WithConstant(typeof(ErrorBudget), ".ctor", 9.80665, 9.81).Run(FailuresOfABox);

        Assert.Empty(FailuresOfABox());
        Assert.Collection(
            failures,
            failure => Assert.StartsWith("The law's feedback reaches", failure),
            failure => Assert.Equal("at which feedback can meet the tilt limit", failure));
    }

    [Fact]
    public void Verification_refuses_a_vehicle_that_accepts_longer_steps_than_were_verified() => Assert.Equal(
        ["The vehicle accepts steps of 0.01 to 0.04 s, and only those of 0.01 to 0.03 s are verified."],
        Mutant.WithConstant(typeof(ErrorBudget), $"get_{nameof(ErrorBudget.MaxStepS)}", 1.5, 2).Run(FailuresOfABox));

    private static void AssertOnlyTheCheckerRefuses(Mutant mutant, params string[] reasons)
    {
        var (byVehicle, byChecker) = mutant.Run(JudgeTheLeastPlan);

        Assert.Empty(JudgeTheLeastPlan().ByChecker);
        Assert.Empty(byVehicle);
        Assert.Equal(reasons.Length, byChecker.Count);
        Assert.All(reasons.Zip(byChecker), pair => Assert.Contains(pair.First, pair.Second));
    }

    private static string RefusalOfAHop()
    {
        try
        {
            Scenes.Plan(Scenes.Field(Scenes.Vehicle(1, 0, 0, 20, 0)));
            return null;
        }
        catch (RefusalException refusal)
        {
            return refusal.Message;
        }
    }

    private static string RefusalOfABound() => Assert.Throws<RefusalException>(() => ErrorBound.Compute(Scenes.Quad)).Message;

    /// <summary>A plan with just the room and the time that the planner's formulas ask for.</summary>
    private static (IReadOnlyList<string> ByVehicle, IReadOnlyList<string> ByChecker) JudgeTheLeastPlan()
    {
        var (task, table, plan) = new Sketch(1, new(-50, 0), new(46, 28)).Build();
        plan = plan with { Tube = Tube.For(task.Profile, table.BoundM) };
        task = task with { ArriveByS = plan.ArriveS + GroundRules.ArrivalSlackS(task.Profile) };
        return (PlanRules.Violations(plan, table), PlanChecker.Check(Sketch.Fleet(new PlannedMulticopter(task, table, plan))).Violations);
    }

    /// <summary>Turns a solved set into a table, as the search for a bound does.</summary>
    private static IReadOnlyList<string> VerifyWithItsOwnBound()
    {
        TrackingLaw law = ReleasedTable.Law;
        LawSettings settings = TableBuilder.Settings(law.Budget, law.Settings.Smooth, law.Settings.Firm, law.Settings.LevelM);
        return TableVerifier.Verify(MulticopterTable.Create(law.Budget.Profile, settings, law.Grid)).Failures;
    }

    private static string[] ClaimsOfAUnicycle()
    {
        UnicycleProfile profile = (UnicycleProfile)ProfileFile.Load(Repository.Example("paper.profile.json"));
        UnicycleLaw law = UnicycleTable.Unproven(profile, 0.07).Law;
        double boundM = Figures.RoundedUpToThreeDigits(law.Budget.BoundM(law.Settings.LevelM));
        return [.. TableClaims.Failures(UnicycleTable.Create(profile, law.Settings with { BoundM = boundM }, law.Grid))];
    }

    /// <summary>The claims of a table whose set only the tilt limit cuts off, and the objections to the states near that cut.</summary>
    private static string[] FailuresOfABox()
    {
        var table = MulticopterTable.Create(
            Sketch.Profile,
            new LawSettings(1, 0.5, 0.2, 0.4, new Gains(1, 10, 0), new Gains(1, 10, 0)),
            new ValueGrid(new ErrorState(1, 1, 1), (5, 5, 5), 0.001, new ushort[125]));
        var step = new MulticopterStep(table.Profile, table.Law);
        IEnumerable<GridPoint> inside = Enumerable.Range(0, 10_000).Select(i => new GridPoint(0, i / 1e4, 0))
            .Where(point => step.ValueM(point) <= step.LevelM);
        return [.. TableClaims.Failures(table), .. inside.Select(point => step.Objection(point)).OfType<string>().Distinct()];
    }
}
