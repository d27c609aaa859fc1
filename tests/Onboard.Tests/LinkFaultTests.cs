using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Link;
using SafePath.Sitl.Harness;

namespace SafePath.Onboard.Tests;

public class LinkFaultTests
{
    private static MulticopterPlan Plan => Rig.Plan;

    [Theory]
    [InlineData("uplink")]
    [InlineData("downlink")]
    [InlineData("backlog")]
    [InlineData("stall")]
    public void After_a_silence_of_any_length_in_any_phase_the_autopilot_is_never_pulled_back_into_Offboard(string fault)
    {
        var random = new Random(4);
        for (double lastsS = 0.37; lastsS < 2; lastsS *= 1.2)
        {
            Rig rig = new Rig().Start().RunUntil(double.Lerp(Plan.DepartS - 3, Plan.TrackUntilS, random.NextDouble()));
            double fromS = rig.PlanS;

            (rig.Up.IsCut, rig.Down.IsCut, rig.IsStalled) = (fault == "uplink", fault == "downlink", fault == "stall");
            rig.Down.DelayS = fault == "backlog" ? 10 : 0;
            rig.Run(lastsS);
            (rig.Up.IsCut, rig.Down.IsCut, rig.IsStalled, rig.Down.DelayS) = (false, false, false, 0);
            rig.RunToEnd();

            Assert.InRange(rig.Setpoints[^1].PlanS - fromS, -0.03, 0.35);
            Assert.DoesNotContain(rig.Commands, sent => sent.PlanS > fromS + 0.35 && sent.Message != Commands.Disarm);
            Assert.True(rig.Autopilot is { OnGround: true, Armed: false } && !rig.Status.GuaranteeHeld);
        }
    }

    [Fact]
    public void A_cut_that_follows_a_gap_in_the_estimates_is_timed_from_the_last_setpoint_that_arrived()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        bool hidden = true;
        rig.Down.Change<Odometry>(state => hidden ? null : state);

        // The link answers until the cut, and no silence is long, yet PX4 has no setpoint for 0.5 s.
        (rig.Run(0.2).Up.IsCut, hidden) = (true, false);
        rig.Run(0.3).Up.IsCut = false;
        rig.RunToEnd();

        Assert.InRange(rig.Setpoints[^1].PlanS - Story.MidCruiseS, -0.03, 0.35);
        Assert.True(rig.Autopilot is { OnGround: true, Armed: false } && !rig.Status.GuaranteeHeld);
    }

    [Fact]
    public void A_loop_that_pauses_for_a_fifth_of_a_second_again_and_again_still_flies_its_plan()
    {
        Rig rig = new Rig().Start().RunUntil(Plan.TrackFromS);
        for (int count = 0; count < 20; count++)
        {
            rig.Run(1.013).IsStalled = true;
            rig.Run(0.2).IsStalled = false;
        }

        Assert.Equal(FlightOutcome.Arrived, rig.RunToEnd().Status.Outcome);
    }

    [Fact]
    public void Each_setpoint_has_a_deadline_that_leaves_time_to_reach_the_autopilot()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        List<double> leftS = [];
        int before = rig.Setpoints.Count;
        rig.Service.SendBy = deadline => leftS.Add((deadline - rig.Autopilot.Elapsed).TotalSeconds);

        rig.Run(2);

        Assert.Equal(rig.Setpoints.Count - before, leftS.Count);
        Assert.All(leftS, left => Assert.InRange(left, 0.25, 0.35));
    }

    [Fact]
    public void Nothing_of_a_step_leaves_after_its_setpoints_deadline_and_the_next_step_is_free_of_it()
    {
        TimeSpan now = TimeSpan.FromSeconds(5);
        using var link = new PromptLink(MemoryLink.CreatePair().Item1, () => now);

        link.EndStepBy(link.BeginStep() + TimeSpan.FromSeconds(0.05));
        Assert.True(link.Send([1]));
        now += TimeSpan.FromSeconds(0.06);
        Assert.False(link.Send([1]));
        link.BeginStep();
        Assert.True(link.Send([1]));
    }

    [Theory]
    [InlineData(0.2, true)]
    [InlineData(0.4, false)]
    public void What_a_stall_inside_a_step_has_held_up_is_not_sent(double stallS, bool sent)
    {
        TimeSpan now = TimeSpan.FromSeconds(5);
        var (near, far) = MemoryLink.CreatePair();
        using var link = new PromptLink(near, () => now);

        now = link.BeginStep() + TimeSpan.FromSeconds(stallS);

        Assert.Equal((sent, sent ? 1 : 0), (link.Send([1]), far.Receive(new byte[4])));
    }

    [Fact]
    public void Estimates_that_keep_coming_but_later_than_the_tables_delay_are_not_acted_on()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Down.DelayS = 0.15;

        rig.RunToEnd();

        Assert.Single(rig.Setpoints, sent => sent.PlanS > Story.MidCruiseS + 0.004);
        Assert.Equal((Cause.StateLost, FlightOutcome.LandedEarly), (rig.Status.Cause, rig.Status.Outcome));
    }

    [Fact]
    public void The_ground_stops_trusting_a_service_that_has_fallen_silent()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        Assert.True(rig.Ground.IsGuaranteed);
        rig.IsStalled = true;

        Assert.False(rig.Run(0.51).Ground.IsGuaranteed);
    }

    [Fact]
    public void A_restarted_service_that_finds_the_vehicle_airborne_refuses_a_new_start()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Restart();
        rig.Run(1.5).Send(rig.Order(OrderKind.Start));

        rig.RunToEnd().Run(15);

        Assert.Equal(Blocker.Armed, rig.Status.StartRefusal);
        Assert.InRange(Math.Max(rig.Setpoints[^1].PlanS, rig.Commands[^1].PlanS), Plan.DepartS, Story.MidCruiseS + 0.004);
    }

    [Fact]
    public void Heartbeats_and_states_from_a_ground_station_a_gimbal_and_another_vehicle_change_nothing()
    {
        var rig = new Rig();
        rig.Down.Change<Heartbeat>(beat =>
        {
            rig.Hear(new Heartbeat(Type: MavType.GroundStation, Autopilot: MavAutopilot.Invalid), Address.GroundStation);
            rig.Hear(new Heartbeat(Type: (MavType)26, Autopilot: MavAutopilot.Invalid, BaseMode: BaseMode.Armed), new Address(1, 154));
            rig.Hear(beat with { CustomMode = Px4Mode.Return, BaseMode = BaseMode.Armed }, new Address(2, 1));
            rig.Hear(new Odometry(TimeUs: 1, FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed), new Address(2, 1));
            return beat;
        });

        Assert.Equal(new Rig().Start().RunToEnd().Setpoints, rig.Start().RunToEnd().Setpoints);
        Assert.True(rig.Status is { GuaranteeHeld: true, Outcome: FlightOutcome.Arrived });
    }

    [Fact]
    public void An_autopilot_that_is_silent_until_it_hears_a_heartbeat_becomes_ready()
    {
        var rig = new Rig { Down = { IsCut = true } };
        rig.Run(2.5).Up.Change<Heartbeat>(beat =>
        {
            rig.Down.IsCut = false;
            return beat;
        });
        Assert.Equal(Blocker.NoAutopilot, rig.Status.Blocker);

        Assert.True(rig.Run(8).Fleet.IsReady());
    }

    [Theory]
    [InlineData("lost")]
    [InlineData("doubled")]
    [InlineData("denied, and done all the same")]
    public void The_autopilots_state_and_not_its_acknowledgements_decides_the_flight(string fate)
    {
        var rig = new Rig { Down = { DoubledId = fate == "doubled" ? CommandAck.Info.Id : null } };
        rig.Down.Change<CommandAck>(ack => fate == "lost" ? null : fate == "doubled" ? ack : ack with { Result = MavResult.Denied });

        rig.Run(4).Start().RunToEnd();

        Assert.True(rig.Status is { GuaranteeHeld: true, Outcome: FlightOutcome.Arrived });
        Assert.DoesNotContain(rig.Commands, sent => sent.PlanS > Plan.DepartS - 3 && sent.Message != Commands.Disarm);
    }

    [Theory]
    [InlineData(MavCommand.SetMode)]
    [InlineData(MavCommand.ArmDisarm)]
    public void A_denied_command_is_not_repeated_and_the_vehicle_stays_down(MavCommand denied)
    {
        var rig = new Rig();
        Deny(rig, denied);

        rig.Start().RunToEnd();

        Assert.Single(rig.Commands, sent => sent.Message.Command == denied);
        Assert.True(rig.Status is { Phase: FlightPhase.Idle, Outcome: FlightOutcome.Refused, GuaranteeHeld: false });
    }

    [Fact]
    public void A_lost_command_is_repeated()
    {
        var rig = new Rig();
        int count = 0;
        rig.Up.Change<CommandLong>(sent => sent.Command is MavCommand.SetMode or MavCommand.ArmDisarm && count++ % 2 == 0 ? null : sent);

        Assert.True(rig.Start().RunToEnd().Status is { GuaranteeHeld: true, Outcome: FlightOutcome.Arrived });
        Assert.Equal(6, rig.Commands.Count);
    }

    [Fact]
    public void If_Land_is_denied_the_missing_setpoints_have_the_autopilot_land()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        Deny(rig, MavCommand.SetMode);
        rig.Autopilot.JumpEstimate(new Enu(2, 0), counted: true);

        Assert.Equal(Px4Mode.Land, rig.Run(1.5).Autopilot.Mode);
    }

    [Fact]
    public void An_autopilot_that_reboots_in_the_countdown_is_not_armed_and_is_set_up_again()
    {
        Rig rig = new Rig().Start(12);
        long bootUs = 1000 * ((long)rig.Autopilot.BootTime.TotalMilliseconds - 100);
        rig.Down.Change<Odometry>(state => state with { TimeUs = state.TimeUs - (ulong)bootUs });
        rig.Down.Change<Timesync>(sync => sync with { ResponderNs = Math.Max(0, sync.ResponderNs - (1000 * bootUs)) });
        rig.Down.Change<SystemTime>(time => time with { TimeBootMs = time.TimeBootMs - (uint)(bootUs / 1000) });

        rig.RunToEnd();

        Assert.Equal((FlightOutcome.Refused, Blocker.None, 0), (rig.Status.Outcome, rig.Status.Blocker, rig.Commands.Count));
    }

    private static void Deny(Rig rig, MavCommand denied) => rig.Up.Change<CommandLong>(command =>
    {
        if (command.Command != denied)
        {
            return command;
        }

        rig.Hear(new CommandAck(denied, MavResult.TemporarilyRejected, TargetSystem: 1, TargetComponent: 191), Address.Autopilot(1));
        return null;
    });
}
