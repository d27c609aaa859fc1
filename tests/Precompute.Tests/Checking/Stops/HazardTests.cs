using SafePath.Checking.Plans;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Stops.Stoppers;

namespace SafePath.Precompute.Tests.Checking.Stops;

/// <summary>Each rule of a fail-safe fleet, a few millimetres to either side of its closed form.</summary>
public class HazardTests
{
    /// <summary>It passes the origin at time zero.</summary>
    private static readonly PlannedMulticopter Eastward = Line(1, new Enu(-200, 0), new Enu(200, 0));

    [Fact]
    public void A_path_must_pass_another_s_pad_by_the_reserve_the_column_and_the_separation()
    {
        Assert.Empty(Hazards(Eastward, Waiting(6 + 4 + 5.002)));

        StopHazard hazard = Assert.Single(Hazards(Eastward, Waiting(6 + 4 + 4.999)));
        Assert.Equal((HazardCause.Stop, 1, 2), (hazard.Cause, hazard.VehicleId, hazard.OtherId));
        Assert.InRange(hazard.GapM.Value, 4.999 - 1e-6, 5);
    }

    [Fact]
    public void The_span_holds_just_the_stops_whose_reserves_come_too_near()
    {
        StopHazard hazard = Assert.Single(Hazards(Eastward, Waiting(14.4)));

        // The line's tip comes within 15 m of the pad 4.2 m before it, and its tail leaves 4.2 m after.
        AssertSpan((-4.2 - 10) / 5, 4.2 / 5, Assert.Single(hazard.Spans));
        Assert.InRange(hazard.WorstS, -2.05, 0.05);
        Assert.Equal(4.4, hazard.GapM.Value, 0.001);
    }

    [Fact]
    public void No_planned_stop_gets_further_along_its_plan_than_the_findings_say()
    {
        PlannedMulticopter full = Enveloped(new Sketch(1, default, new Enu(200, 0)).Build());
        var stops = new PlannedStops(full.Plan, Profile);
        double RunsOnS(double orderS) => stops.First(orderS + 0.03 + StopRules.LeadS(Profile)).Value.ClockS(1e6) - orderS;

        double furthestS = Enumerable.Range(0, (int)(20 * full.Plan.ArriveS)).Max(step => RunsOnS(step / 20.0));

        Assert.InRange(PlanChecker.Check(Sketch.Fleet(full)).Stops.RunsOnS - furthestS, 0, StopRules.GridS);
    }

    [Fact]
    public void A_stop_stays_where_it_lands_so_it_endangers_one_that_lands_there_much_later()
    {
        StopHazard hazard = Assert.Single(Hazards(Eastward, Line(2, new Enu(0, 300), new Enu(0, 14.4), halfwayS: 5000)));

        Assert.Equal((1, 2), (hazard.VehicleId, hazard.OtherId));
        Assert.InRange(hazard.OtherS.Value, 5030, 5100);
    }

    [Fact]
    public void Nobody_may_count_on_a_pad_being_left()
    {
        static PlannedMulticopter LandsBehind(double byM) => Line(2, new Enu(-500, 0), new Enu(-200 - byM, 0), halfwayS: 500);

        Assert.DoesNotContain(Hazards(Eastward, LandsBehind(5 + 4 + 5.002)), hazard => hazard.Cause == HazardCause.NeverLeaves);
        StopHazard hazard = Assert.Single(Hazards(Eastward, LandsBehind(5 + 4 + 4.999)), each => each.Cause == HazardCause.NeverLeaves);
        Assert.Equal((1, 2, Eastward.Plan.DepartS), (hazard.VehicleId, hazard.OtherId, hazard.WorstS));
    }

    [Fact]
    public void One_that_crosses_above_is_safe_from_a_stop_below_but_not_from_an_abort_of_all()
    {
        IReadOnlyList<StopHazard> hazards = Hazards(Eastward, Crossing(0.5, 10 + 1.5 + 1.5 + 5));

        Assert.Equal([HazardCause.AbortOfAll], hazards.Where(hazard => hazard.VehicleId == 1).Select(hazard => hazard.Cause));
    }

    [Theory]
    [InlineData(0.002, false)]
    [InlineData(-0.002, true)]
    public void A_reserve_sinks_from_under_one_that_follows_in_its_track(double spareM, bool endangers)
    {
        // The follower's tube comes over the reserve's tail 30 s after the stop, when the top has sunk for all but the hold and the
        // clock's error. Before that the top is higher by 1 m for each 5 m of distance, so the two are nearest on a slope of 1 in 5.
        double belowM = 30 - 2.1 - (1.5 + 1.5), slantM = (5 + spareM) * Math.Sqrt(1 + (1.0 / 25));
        PlannedMulticopter leader = Line(1, new Enu(-600, 0), new Enu(600, 0), heightM: 60);
        PlannedMulticopter follower = Line(2, new Enu(-900, 0), new Enu(900, 0), 30 + (8 / 5.0), 60 - belowM + slantM);

        CheckResult result = PlanChecker.Check(Sketch.Fleet(leader, follower));

        Assert.Equal(
            endangers,
            result.Stops.Hazards.Any(hazard =>
                hazard is { Cause: HazardCause.Stop, VehicleId: 1 } && hazard.Spans.Any(span => span.FromS < 0 && span.UntilS > 0)));
    }

    [Fact]
    public void One_that_crosses_below_and_later_is_endangered_by_the_first_and_does_not_endanger_it()
    {
        StopHazard hazard = Assert.Single(Hazards(Line(1, new Enu(-200, 0), new Enu(200, 0), heightM: 30), Crossing(20, 10)));

        Assert.Equal((HazardCause.Stop, 1, 2), (hazard.Cause, hazard.VehicleId, hazard.OtherId));
        Assert.True(hazard.GapM < 0);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    public void An_abort_of_all_needs_a_crossing_to_be_later_by_the_spread_and_the_run_on(double spreadS)
    {
        // The spread, both clocks, the longest step, the commands under way, and the ramp. On a square crossing, a lag of x metres
        // leaves x / √2 between the two.
        double windowS = spreadS + 0.2 + 0.03 + 0.31 + (StopRules.RampS(Profile) / 2);
        IReadOnlyList<StopHazard> At(double apartM)
        {
            FleetPlan fleet = Sketch.Fleet(Eastward, Crossing(windowS + (apartM * Math.Sqrt(2) / 5), 30));
            return PlanChecker.Check(fleet with { Scenario = fleet.Scenario with { AbortSpreadS = spreadS } }).Stops.Hazards;
        }

        Assert.Empty(At(4 + 4 + 5.002));
        StopHazard hazard = Assert.Single(At(4 + 4 + 4.999));
        Assert.Equal(HazardCause.AbortOfAll, hazard.Cause);
        Assert.InRange(hazard.GapM.Value, 4.999 - 1e-6, 5);
        Assert.Equal(13 / Math.Sqrt(2) / 5, hazard.WorstS, 0.05);
        Assert.InRange(hazard.WorstS, Assert.Single(hazard.Spans).FromS, hazard.Spans[0].UntilS);
    }

    [Fact]
    public void The_wait_for_a_ramp_widens_the_window_of_an_abort()
    {
        var sketch = new Sketch(2, new Enu(0, -200), new Enu(0, 200)) { HeightM = 30 };
        MulticopterPlan plan = sketch.Build().Plan;
        double waitS = new PlannedStops(plan, Profile).LongestWait().WaitS;
        double needsS = 3.54 + (StopRules.RampS(Profile) / 2) + waitS + (13 * Math.Sqrt(2) / 5);
        PlannedMulticopter Later(double byS) =>
            Enveloped((sketch with { DepartS = byS - ((plan.CruiseFromS + plan.CruiseUntilS) / 2) }).Build());

        // The wait depends a little on how the plan lies on the grid of instants.
        Assert.InRange(waitS, 2, StopRules.MaxWaitS);
        Assert.Empty(Hazards(Eastward, Later(needsS + 0.26)));
        Assert.Equal(HazardCause.AbortOfAll, Assert.Single(Hazards(Eastward, Later(needsS - 0.26))).Cause);
    }

    [Fact]
    public void A_unicycle_cannot_stop()
    {
        FleetPlan fleet = StraightFlights.InSquare(
            500, 5, StraightFlights.Fly(7, PlanningMethod.Basic, StraightFlights.Courier, new Enu(-100, 0), new Enu(100, 0), 10));

        CheckResult result = PlanChecker.Check(fleet);

        Assert.False(result.FailSafe || PlanChecker.StopsAreSafe(fleet));
        Assert.Equal(HazardCause.CannotStop, Assert.Single(result.Stops.Hazards).Cause);
        Assert.Equal(["Vehicle 7: a unicycle cannot stop."], StopText.Hazards(result.Stops, 5));
    }

    [Theory]
    [InlineData(FailSafeMode.Off, 0)]
    [InlineData(FailSafeMode.Prefer, 0)]
    [InlineData(FailSafeMode.Require, 1)]
    public void A_hazard_is_a_violation_only_where_the_scenario_requires_it(FailSafeMode mode, int violations)
    {
        FleetPlan fleet = Sketch.Fleet(Eastward, Waiting(14.4));
        fleet = fleet with { Scenario = fleet.Scenario with { FailSafe = mode } };

        CheckResult result = PlanChecker.Check(fleet);

        Assert.False(result.FailSafe);
        Assert.Equal(violations, result.Violations.Count);
        Assert.Equal(result.Violations, PlanChecker.CheckRules(fleet).Violations);
        Assert.All(result.Violations, text => Assert.Matches(
            @"^Vehicle 1 endangers vehicle 2 if it stops from -2\.9 to 0\.9 s\. At worst, for a stop at -?[\d.]+ s, "
            + @"its reserve and the other's tube come within 4\.(4|399) m, and the separation is 5 m\.$",
            text));
    }

    [Fact]
    public void Plans_that_break_another_rule_are_not_fail_safe()
    {
        PlannedMulticopter thin = Eastward with { Plan = Eastward.Plan with { Tube = Sketch.Tube with { RadiusM = 0.1 } } };
        PlannedMulticopter unmeasured = Eastward with { Plan = Eastward.Plan with { TrackFromS = double.NaN } };

        Assert.True(PlanChecker.Check(Sketch.Fleet(Eastward)).FailSafe);
        Assert.False(PlanChecker.Check(Sketch.Fleet(thin)).FailSafe);
        Assert.False(PlanChecker.Check(Sketch.Fleet(unmeasured)).FailSafe || PlanChecker.StopsAreSafe(Sketch.Fleet(unmeasured)));
    }

    [Fact]
    public void An_envelope_that_is_not_a_number_is_a_hazard()
    {
        PlannedMulticopter vague = Eastward with
        {
            Task = Eastward.Task with { Profile = Profile with { Failsafe = Profile.Failsafe with { StrayM = double.NaN } } },
        };

        Assert.NotEmpty(PlanChecker.Check(Sketch.Fleet(vague, Waiting(100))).Stops.Hazards);
    }

    [Fact]
    public void The_words_for_a_big_fleet_are_few()
    {
        PlannedVehicle[] ring =
        [
            .. Enumerable.Range(1, 12).Select(id => (id, new Enu(Math.Cos(id / 4.0), Math.Sin(id / 4.0))))
                .Select(each => Line(each.id, 200 * each.Item2, -200 * each.Item2, 5 * each.id, heightM: 30)),
        ];
        StopFindings findings = PlanChecker.Check(Sketch.Fleet(ring)).Stops;

        string[] lines = [.. StopText.Hazards(findings, 5)];

        Assert.Equal(11, lines.Length);
        Assert.Contains(lines, line => line.Contains("if all abort", StringComparison.Ordinal));
        Assert.Equal($"These are 10 of {findings.Hazards.Count} hazards, which concern 12 vehicles.", lines[^1]);
    }

    /// <summary>It stands north of the origin until the other has long landed, and then leaves northwards.</summary>
    private static PlannedMulticopter Waiting(double northM) => Line(2, new Enu(0, northM), new Enu(0, 300), halfwayS: 500);

    private static PlannedMulticopter Crossing(double atS, double heightM) => Line(2, new Enu(0, -200), new Enu(0, 200), atS, heightM);
}
