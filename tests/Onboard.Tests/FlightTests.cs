using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Tests;

public class FlightTests
{
    private static MulticopterPlan Plan => Story.Plan;

    [Fact]
    public void A_flight_streams_then_enters_Offboard_then_arms_and_disarms_at_the_end()
    {
        Story story = new Story().Start().RunToEnd();

        Assert.Equal(
            [AutopilotRequest.Guided, AutopilotRequest.Arm, AutopilotRequest.Disarm],
            story.Requests.Select(sent => sent.Request));
        Assert.True(story.Requests[0].PlanS - story.Setpoints[0].PlanS > 1);
        Assert.InRange(Plan.DepartS - story.Requests[1].PlanS, 2, 5);
        Assert.Equal(
            (FlightPhase.Idle, FlightOutcome.Arrived, true),
            (story.Status.Phase, story.Status.Outcome, story.Status.GuaranteeHeld));
        Assert.DoesNotContain(story.Events, happened => happened.IsAlarm);
    }

    [Fact]
    public void The_table_flies_at_every_step_above_the_hand_over_height_and_never_below_it()
    {
        Story story = new Story().Start().RunToEnd();
        double HeightM(double planS) => Plan.Trajectory.At(planS).PositionM.Up;

        var above = story.Setpoints.Where(sent => HeightM(sent.PlanS) > GroundRules.HandOverHeightM + 1e-3).ToList();

        Assert.Equal(50 * (Plan.TrackUntilS - Plan.TrackFromS), above.Count, 15.0);
        Assert.All(above, sent => Assert.Equal(SetpointKind.Acceleration, sent.Setpoint.Kind));
        Assert.DoesNotContain(
            story.Setpoints,
            sent => HeightM(sent.PlanS) < GroundRules.HandOverHeightM - 1e-3 && sent.Setpoint.Kind == SetpointKind.Acceleration);
    }

    [Fact]
    public void With_its_origin_5_km_away_a_vehicle_is_sent_to_the_same_places_on_Earth()
    {
        Story story = new Story(Controller.Autopilot, new Enu(4000, -3000, -60)).Start().RunToEnd();
        var scenario = new ScenarioFrame(Plan.Origin);

        Assert.All(story.Setpoints.Where(sent => sent.PlanS > Plan.DepartS), sent =>
            Assert.InRange(
                (scenario.ToEnu(story.Local.ToGeo(sent.Setpoint.PositionM)) - Plan.Trajectory.At(sent.PlanS).PositionM).Length, 0, 1e-3));
        Assert.Equal((FlightOutcome.Arrived, false), (story.Status.Outcome, story.Status.GuaranteeHeld));
    }

    [Fact]
    public void With_its_origin_5_km_away_the_law_commands_what_it_does_with_its_origin_on_the_pad()
    {
        Story near = new Story().Start().RunToEnd(), far = new Story(originM: new Enu(4000, -3000, -60)).Start().RunToEnd();

        Assert.All(near.Setpoints.Zip(far.Setpoints, (a, b) => (Near: a.Setpoint.AccelMps2, Far: b.Setpoint.AccelMps2)), pair =>
            Assert.InRange(double.Hypot(pair.Near.North - pair.Far.North, pair.Near.East - pair.Far.East), 0, 0.01));
        Assert.Equal((FlightOutcome.Arrived, true), (far.Status.Outcome, far.Status.GuaranteeHeld));
    }

    [Fact]
    public void Forty_km_east_of_the_plans_origin_true_north_is_turned_by_the_meridians_convergence()
    {
        GeoPoint pad = new ScenarioFrame(Plan.Origin).ToGeo(new Enu(40_000, 0));
        var frame = new LocalFrame(Plan.Origin, pad, default);

        Enu north = frame.VectorToPlan(new Ned(1, 0, 0));

        double convergenceRad = double.DegreesToRadians(pad.LonDeg - Plan.Origin.LonDeg) * Math.Sin(double.DegreesToRadians(pad.LatDeg));
        Assert.Equal(-convergenceRad, north.East, 1e-5);
        Assert.Equal(0, frame.VectorToLocal(north).East, 1e-12);
    }

    [Fact]
    public void Once_the_autopilot_has_left_Offboard_at_any_time_nothing_follows_even_if_it_comes_back()
    {
        for (double leaveS = Plan.DepartS - 4.5; leaveS < Plan.ArriveS - 1; leaveS += 1.7)
        {
            Story story = new Story().Start().RunUntil(leaveS);
            var (setpoints, requests) = (story.Setpoints.Count, story.Requests.Count);

            story.Autopilot = story.Autopilot with { Guided = false };
            story.RunUntil(Math.Max(leaveS + 0.1, Plan.DepartS + 1));
            story.Autopilot = story.Autopilot with { Guided = true };
            story.RunUntil(Plan.ArriveS - 0.5);

            Assert.Equal((setpoints, requests, false), (story.Setpoints.Count, story.Requests.Count, story.Status.GuaranteeHeld));
        }
    }

    [Fact]
    public void Without_estimates_no_setpoint_is_repeated_and_the_vehicle_is_landed()
    {
        Story story = new Story().Start().RunUntil(Story.MidCruiseS);
        int sent = story.Setpoints.Count;
        story.Telemetry = _ => null;

        story.RunUntil(Story.MidCruiseS + 0.5);
        story.Telemetry = sample => sample;
        story.RunToEnd();

        Assert.Equal(SetpointKind.Velocity, Assert.Single(story.Setpoints.Skip(sent)).Setpoint.Kind);
        Assert.Equal(AutopilotRequest.Land, story.Requests[^1].Request);
        Assert.Equal((FlightOutcome.LandedEarly, false), (story.Status.Outcome, story.Status.GuaranteeHeld));
    }

    [Fact]
    public void After_a_stall_long_enough_for_a_failsafe_it_neither_resumes_nor_commands()
    {
        Story story = new Story().Start().RunUntil(Story.MidCruiseS);
        var (setpoints, requests) = (story.Setpoints.Count, story.Requests.Count);

        story.PlanS += 1.5;
        story.RunToEnd();

        Assert.Equal((setpoints, requests, FlightOutcome.HandedOver), (story.Setpoints.Count, story.Requests.Count, story.Status.Outcome));
    }

    [Theory]
    [InlineData(0.1, 0, 1.25, true)]
    [InlineData(0.24, 0, 1.25, false)]
    [InlineData(0.1, 0.35, 0, true)]
    [InlineData(0.24, 0.35, 0, false)]
    public void A_long_step_costs_the_guarantee_only_if_a_limit_could_have_been_passed_unseen(
        double stepS, double asideM, double upM, bool held)
    {
        var story = new Story { ErrorM = planS => Math.Clamp((planS - Plan.CruiseFromS) / 10, 0, 1) * new Enu(asideM, asideM, upM) };
        story.Start().RunUntil(Story.MidCruiseS).PlanS += stepS - 0.02;

        story.RunUntil(Story.MidCruiseS + 1);

        Assert.Equal(held ? Cause.None : Cause.LongStep, story.Status.Cause);
    }

    [Fact]
    public void A_vehicle_that_has_not_risen_by_the_end_of_its_hover_lands_and_does_not_climb()
    {
        var story = new Story { ErrorM = planS => new Enu(0, 0, -0.6 * Plan.PositionAtM(planS).Up) };

        story.Start().RunToEnd();

        Assert.Equal((Cause.NotCaptured, AutopilotRequest.Land), (story.Status.Cause, story.Requests[^1].Request));
        Assert.InRange(story.Requests[^1].PlanS - Plan.TrackFromS, -1e-5, 0.021);
    }

    [Fact]
    public void Leaving_the_set_early_in_the_hover_costs_nothing_if_it_is_regained()
    {
        var story = new Story
        {
            ErrorM = planS => new Enu(1.3 * Math.Exp(-Math.Pow((planS - Plan.TrackFromS + 3.6) / 0.6, 2)), 0),
        };

        story.Start().RunToEnd();

        Assert.Equal((FlightOutcome.Arrived, true), (story.Status.Outcome, story.Status.GuaranteeHeld));
    }

    [Fact]
    public void The_tube_holds_a_vehicle_at_its_monitored_height_limit_whose_navigation_error_has_reversed_since_the_pad()
    {
        var profile = Crossing.First.Table.Profile;
        double onPadM = profile.NavigationErrorM, trueErrorM = profile.VerticalErrorM - 0.03 + (2 * onPadM);
        double Risen(double planS) => Math.Clamp((planS - Plan.CruiseFromS) / 2, 0, 1);
        var story = new Story { ErrorM = planS => new Enu(0, 0, double.Lerp(onPadM, trueErrorM - onPadM, Risen(planS))) };

        story.Start().RunUntil(Story.MidCruiseS);

        Assert.True(story.Status.GuaranteeHeld);
        Assert.InRange(trueErrorM, 2.8, Plan.Tube.HalfHeightM);
    }

    [Fact]
    public void A_disarm_in_the_air_is_no_arrival()
    {
        Story story = new Story().Start().RunUntil(Plan.TrackUntilS + 0.2);
        story.Autopilot = story.Autopilot with { Armed = false };

        story.RunToEnd();

        Assert.Equal((FlightOutcome.HandedOver, false), (story.Status.Outcome, story.Status.GuaranteeHeld));
    }

    [Theory]
    [InlineData(5, -3, true)]
    [InlineData(60, 1, false)]
    public void An_estimate_may_sink_into_the_ground_but_a_landing_must_be_detected(double detectedAfterS, double upM, bool held)
    {
        var story = new Story { DetectsLandingAtS = Plan.ArriveS + detectedAfterS };
        story.ErrorM = planS => new Enu(0, 0, upM * Math.Clamp(planS - Plan.ArriveS, 0, 1));

        story.Start().RunUntil(Plan.ArriveS + 30);

        Assert.Equal(held, story.Status.GuaranteeHeld);
        Assert.Equal(held ? AutopilotRequest.Disarm : AutopilotRequest.Land, story.Requests[^1].Request);
    }

    [Fact]
    public void A_new_plan_does_not_inherit_the_last_flights_outcome()
    {
        Story story = new Story().Start().RunToEnd();

        story.Core.Load(new MulticopterMission(8, Story.Plan, Crossing.First.Table));

        Assert.Equal((FlightOutcome.None, false), (story.Status.Outcome, story.Status.GuaranteeHeld));
    }

    [Fact]
    public void Every_announcement_fits_in_one_status_text()
    {
        FlightEvent[] events =
        [
            .. Enum.GetValues<EventKind>().Select(kind => new FlightEvent(kind, -123.456)),
            .. Enum.GetValues<Cause>().Select(cause => new FlightEvent(EventKind.GuaranteeLost, 123.456, Cause: cause)),
            .. Enum.GetValues<Warnings>().Select(warning => new FlightEvent(EventKind.Warning, Warning: warning)),
        ];

        Assert.All(events, happened => Assert.InRange(happened.ToString().Length, 5, 50));
    }
}
