using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Ground.Logs;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Tests.Faults;
using SafePath.Sitl.Tests.Logs;

namespace SafePath.Sitl.Tests.Harness;

public class OrdinaryGpsTests
{
    private static readonly SitlOptions Standard = new() { Gps = GpsKind.Standard, Winds = Enum.GetValues<WindKind>() };

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_example_flies_on_a_standard_receiver(int run) =>
        Assert.Empty(new Trial(GpsCrossing.Fleet, Standard, default).Fly(run, null, null).Result.Failures);

    [Fact]
    public void Its_logs_pass_though_the_estimates_wander_on_the_ground()
    {
        var flown = new LoggedFleet(GpsCrossing.Fleet, gps: GpsKind.Standard);

        Assert.True(FleetReview.Of(flown.Fleet, Array.ConvertAll(flown.Logs, log => log.Read())).Passed);
    }

    [Fact]
    public void The_example_quad_is_refused_for_its_receiver()
    {
        var refusal = Assert.Throws<RefusalException>(() => new Trial(Hop.Fleet, Standard, default).Fly(0, null, null));

        Assert.Contains("receiver", refusal.Message);
    }

    [Theory]
    [InlineData(3, 2, true)]
    [InlineData(10, 9, true)]
    [InlineData(17.5, 16.5, true)]
    [InlineData(40, 17.5, false)]
    public void The_table_flies_only_above_where_the_ground_can_be_and_a_lower_cruise_is_warned_of(
        double cruiseM, double handOverM, bool warns)
    {
        Scenario scenario = GpsCrossing.Fleet.Scenario with { Vehicles = [GpsCrossing.First.Task with { CruiseHeightM = cruiseM }] };

        var (_, table, plan) = (PlannedMulticopter)GpsCrossing.Plan(scenario).Vehicles[0];

        Assert.Equal(handOverM, plan.PositionAtM(plan.TrackFromS).Up, 1e-6);
        Assert.Equal(handOverM, plan.PositionAtM(plan.TrackUntilS).Up, 1e-6);
        Assert.Equal(4, PadGlide.Of(plan, table.Profile, table.BoundM).ReachM, 0.02);
        Assert.Equal(handOverM > 2 ? 2 : 1, FlightPlanFile.Encode(plan)[8]);
        Assert.Equal(warns, PlanWarnings.Of(scenario).Any(warning => warning.Contains("can hit the ground")));
    }

    [Fact]
    public void A_hand_over_above_the_profiles_height_error_breaks_the_rules()
    {
        var table = MulticopterTable.Unproven(GpsCrossing.First.Table.Profile with { NavigationErrorM = 5 }, 0.845);

        var violations = PlanRules.Violations(GpsCrossing.First.Plan with { TableId = table.Id }, table);

        Assert.Contains(violations, text => text.Contains("height before the table flies is 17.5 m") && text.EndsWith("limit is 11.5."));
        Assert.Contains(violations, text => text.Contains("height after the table hands back is 17.5 m"));
    }

    [Fact]
    public void A_plan_without_room_or_without_time_has_no_glide()
    {
        var (_, table, plan) = GpsCrossing.First;
        MulticopterPlan narrow = plan with { Tube = Tube.For(table.Profile, table.BoundM) };
        MulticopterPlan hurried = Hop.Plan with { Tube = plan.Tube };

        Assert.All([narrow, hurried], each => Assert.Equal(0, PadGlide.Of(each, table.Profile, table.BoundM).ReachM));
        Assert.Empty(PlanRules.Violations(narrow, table));
        Assert.Empty(PlanRules.Violations(hurried with { TableId = table.Id }, table));
    }

    [Fact]
    public void The_glides_rates_are_those_of_its_path_and_within_half_the_profiles_limits()
    {
        var (task, table, plan) = GpsCrossing.First;
        var glide = PadGlide.Of(plan, table.Profile, table.BoundM);

        Assert.Equal((1, 0), (glide.LeftAt(plan.DepartS).Share, glide.LeftAt(plan.TrackFromS - 4).Share));
        for (double timeS = plan.DepartS; timeS < plan.TrackFromS; timeS += 0.1)
        {
            var (before, now, after) = (glide.LeftAt(timeS - 1e-4), glide.LeftAt(timeS), glide.LeftAt(timeS + 1e-4));
            Assert.Equal((after.Share - before.Share) / 2e-4, now.PerS, 1e-5);
            Assert.Equal((after.PerS - before.PerS) / 2e-4, now.PerS2, 1e-5);
            Assert.InRange(glide.ReachM * Math.Abs(now.PerS2), 0, task.Profile.Plan.AccelMps2 / 2);
        }
    }
}
