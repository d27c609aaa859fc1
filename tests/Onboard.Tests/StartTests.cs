using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Tests;

public class StartTests
{
    [Fact]
    public void With_no_start_nothing_is_ever_sent()
    {
        Story story = new Story().RunUntil(Story.Plan.ArriveS - 1);

        Assert.Equal(Blocker.None, story.Status.Blocker);
        Assert.Empty(story.Setpoints);
        Assert.Empty(story.Requests);
    }

    [Theory]
    [InlineData(Blocker.NoAutopilot)]
    [InlineData(Blocker.NotPx4Multicopter)]
    [InlineData(Blocker.Armed)]
    [InlineData(Blocker.NoState)]
    [InlineData(Blocker.StateTooSlow)]
    [InlineData(Blocker.EstimatorNotReady)]
    [InlineData(Blocker.NoOrigin)]
    [InlineData(Blocker.NoClock)]
    [InlineData(Blocker.NotOnPad)]
    [InlineData(Blocker.WrongAltitude)]
    [InlineData(Blocker.OtherPlan)]
    [InlineData(Blocker.TooLate)]
    [InlineData(Blocker.TooFarAhead)]
    public void A_refused_start_gives_its_reason_and_sends_nothing(Blocker blocker)
    {
        var story = new Story();
        AutopilotState good = story.Autopilot;
        story.Autopilot = blocker switch
        {
            Blocker.NoAutopilot => good with { Heard = false },
            Blocker.NotPx4Multicopter => good with { Model = null },
            Blocker.Armed => good with { Armed = true },
            Blocker.StateTooSlow => good with { StatePeriodS = 1 / 30.0 },
            Blocker.EstimatorNotReady => good with { EstimatorReady = false },
            Blocker.NoOrigin => good with { Origin = null },
            Blocker.NoClock => good with { GpsTime = null },
            _ => good,
        };
        story.Telemetry = sample => blocker == Blocker.NoState ? null : sample;
        story.ErrorM = _ => new Enu(blocker == Blocker.NotOnPad ? 1.6 : 0, 0, blocker == Blocker.WrongAltitude ? 38 : 0);
        story.PlanS = blocker switch { Blocker.TooLate => Story.Plan.DepartS - 6.9, Blocker.TooFarAhead => -700, _ => story.PlanS };

        story.Start(Story.Order with { PlanId = blocker == Blocker.OtherPlan ? 8u : 7u }).RunToEnd();

        Assert.Equal(blocker, story.Status.StartRefusal);
        Assert.Contains(new FlightEvent(EventKind.StartRefused, Blocker: blocker), story.Events);
        Assert.Empty(story.Setpoints);
        Assert.Empty(story.Requests);
    }

    [Theory]
    [InlineData(long.MinValue, Blocker.TooLate)]
    [InlineData(0, Blocker.TooLate)]
    [InlineData(long.MaxValue, Blocker.TooFarAhead)]
    public void An_absurd_start_time_is_refused(long unixUs, Blocker blocker) =>
        Assert.Equal(blocker, new Story().Start(new StartOrder(7, unixUs)).Status.StartRefusal);

    [Fact]
    public void A_second_start_changes_nothing_and_the_first_cannot_be_flown_twice()
    {
        Story story = new Story().Start().Start().Start(Story.Order with { FleetStartUnixUs = Story.Order.FleetStartUnixUs + 5_000_000 });
        Assert.Equal((Blocker.Busy, Story.Order.FleetStartUnixUs), (story.Status.StartRefusal, story.Status.FleetStartUnixUs));

        story.RunToEnd().Start().RunUntil(100);

        Assert.Single(story.Requests, sent => sent.Request == AutopilotRequest.Arm);
    }

    [Fact]
    public void A_vehicle_carried_off_its_pad_during_the_countdown_does_not_arm()
    {
        Story story = new Story().Start();
        story.ErrorM = planS => new Enu(0, planS - Story.Plan.FleetStartS + 10);

        story.RunUntil(Story.Plan.FleetStartS - 6.7);

        Assert.Equal(FlightOutcome.Refused, story.Status.Outcome);
        Assert.Empty(story.RunToEnd().Requests);
    }

    [Fact]
    public void An_autopilot_that_reboots_during_the_countdown_does_not_arm_by_its_new_clock()
    {
        Story story = new Story().Start().RunUntil(Story.Plan.DepartS - 10);
        story.Telemetry = sample => sample with { Time = new BootTime(sample.Time.Seconds - 30) };

        story.RunToEnd();

        Assert.Equal(FlightOutcome.Refused, story.Status.Outcome);
        Assert.Empty(story.Requests);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void If_Offboard_or_arming_is_denied_it_stands_down_and_does_not_ask_again(bool grantsOffboard)
    {
        Story story = new Story { Ignored = grantsOffboard ? AutopilotRequest.Arm : AutopilotRequest.Guided }.Start().RunToEnd();

        Assert.Equal(
            grantsOffboard ? [AutopilotRequest.Guided, AutopilotRequest.Arm] : [AutopilotRequest.Guided],
            story.Requests.Select(sent => sent.Request));
        Assert.Equal(
            (FlightPhase.Idle, FlightOutcome.Refused, false),
            (story.Status.Phase, story.Status.Outcome, story.Status.GuaranteeHeld));
        Assert.All(story.Setpoints, sent => Assert.True(sent.Setpoint.PositionM.Down > 0.5));
    }

    [Fact]
    public void Offboard_that_comes_too_late_to_spool_up_leads_to_no_arming()
    {
        Story story = new Story { Ignored = AutopilotRequest.Guided }.Start().RunUntil(Story.Plan.DepartS - 1);
        story.Autopilot = story.Autopilot with { Guided = true };

        story.RunToEnd();

        Assert.Equal(AutopilotRequest.Guided, Assert.Single(story.Requests).Request);
    }

    [Fact]
    public void A_countdown_without_estimates_ends_in_half_a_second()
    {
        Story story = new Story().Start();
        story.Telemetry = _ => null;

        story.RunUntil(story.PlanS + 0.5);

        Assert.Equal((FlightPhase.Idle, FlightOutcome.Refused), (story.Status.Phase, story.Status.Outcome));
    }

    [Fact]
    public void An_arming_that_takes_effect_too_late_is_undone()
    {
        Story story = new Story { Ignored = AutopilotRequest.Arm }.Start().RunUntil(Story.Plan.DepartS + 0.03);
        story.Autopilot = story.Autopilot with { Armed = true };

        story.RunToEnd();

        Assert.Equal(AutopilotRequest.Disarm, story.Requests[^1].Request);
        Assert.True(story.Setpoints[^1].PlanS < Story.Plan.DepartS);
    }
}
