using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Onboard.Tests;

public class TakeOverTests
{
    private static MulticopterPlan Plan => Rig.Plan;

    [Fact]
    public void A_pilot_who_takes_over_while_the_downlink_is_dead_is_not_overruled()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Down.IsCut = true;
        rig.Switch(Px4Mode.Hold);

        rig.Run(2).Down.IsCut = false;

        Assert.Equal(Px4Mode.Hold, rig.Run(5).Autopilot.Mode);
        Assert.DoesNotContain(rig.Commands, sent => sent.PlanS > Story.MidCruiseS);
    }

    [Fact]
    public void After_a_take_over_in_any_phase_nothing_is_sent_even_if_the_pilot_returns_to_Offboard()
    {
        for (double fromS = Plan.DepartS - 4.5; fromS < Plan.ArriveS; fromS += 3.3)
        {
            Rig rig = new Rig().Start().RunUntil(fromS);
            rig.Switch(Px4Mode.Hold);
            rig.Run(0.2).Switch(Px4Mode.Offboard);

            rig.RunToEnd();

            Assert.InRange(Math.Max(rig.Setpoints[^1].PlanS, rig.Commands[^1].PlanS) - fromS, -0.03, 0.05);
            Assert.Equal(Cause.TakenOver, rig.Status.Cause);
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(6)]
    public void A_pilot_who_chooses_a_mode_before_Offboard_is_asked_for_cancels_the_flight(double leadS)
    {
        Rig rig = new Rig().Start().RunUntil(Plan.DepartS - leadS);
        rig.Switch(Px4Mode.Position);

        rig.RunToEnd();

        Assert.Equal((FlightOutcome.Refused, Cause.TakenOver, 0), (rig.Status.Outcome, rig.Status.Cause, rig.Commands.Count));
    }

    [Fact]
    public void A_take_over_whose_report_was_lost_is_not_overruled_by_a_contingencys_Land()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Down.Drop<CurrentMode>();
        rig.Switch(Px4Mode.Hold);
        rig.Run(0.02).Autopilot.JumpEstimate(new Enu(2, 0), counted: true);

        rig.Run(3);

        Assert.Contains(rig.Statuses, sent => sent.Status.Cause == Cause.EstimateJump);
        Assert.DoesNotContain(rig.Commands, sent => sent.PlanS > Story.MidCruiseS);
        Assert.Equal((Px4Mode.Hold, FlightOutcome.HandedOver), (rig.Autopilot.Mode, rig.Status.Outcome));
    }

    [Fact]
    public void A_mode_report_that_was_queued_before_the_take_over_clears_no_command()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Autopilot.JumpEstimate(new Enu(2, 0), counted: true);
        while (rig.Status.GuaranteeHeld)
        {
            rig.Run(0.004);
        }

        rig.Down.IsCut = true;
        rig.Switch(Px4Mode.Hold);
        rig.Run(0.1).Hear(new CurrentMode(Px4Mode.Offboard, Px4Mode.Offboard), Address.Autopilot(1));

        Assert.Equal(Px4Mode.Hold, rig.Run(1).Autopilot.Mode);
    }

    [Fact]
    public void A_vehicle_that_is_armed_again_after_its_arrival_has_no_guarantee_from_then_on()
    {
        Story story = new Story().Start().RunToEnd();
        story.Autopilot = story.Autopilot with { Armed = true };
        story.RunUntil(story.PlanS + 0.1).Autopilot = story.Autopilot with { Armed = false };

        Assert.True(story.RunUntil(story.PlanS + 1).Status is { Outcome: FlightOutcome.Arrived, GuaranteeHeld: false });
    }

    [Fact]
    public void The_ground_does_not_give_a_confirmed_start_to_a_restarted_service_again()
    {
        Rig rig = new Rig().Start(30);
        rig.Restart();

        Assert.Equal((Blocker.None, FlightPhase.Idle), (rig.Run(10).Status.StartRefusal, rig.Status.Phase));
    }

    [Theory]
    [InlineData(5.35)]
    [InlineData(3.55)]
    public void A_choice_of_mode_whose_report_was_lost_is_followed_by_neither_Offboard_nor_arming(double leadS)
    {
        Rig rig = new Rig().Start().RunUntil(Plan.DepartS - leadS);
        rig.Down.Drop<CurrentMode>();
        rig.Switch(Px4Mode.Position);

        rig.RunToEnd();

        Assert.DoesNotContain(rig.Commands, sent => sent.PlanS > Plan.DepartS - leadS);
        Assert.Equal((FlightOutcome.Refused, Cause.TakenOver), (rig.Status.Outcome, rig.Status.Cause));
    }
}
