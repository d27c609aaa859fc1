using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Onboard.Tests;

public class MonitorTests
{
    private static MulticopterPlan Plan => Rig.Plan;

    [Fact]
    public void A_cruise_allocates_nothing()
    {
        Rig rig = new Rig().Start().RunUntil(Plan.CruiseFromS);
        rig.BytesAllocated = 0;

        rig.RunUntil(Plan.CruiseUntilS);

        Assert.Equal(0, rig.BytesAllocated);
    }

    [Theory]
    [InlineData(0, 0, 0.3)]
    [InlineData(6, 0.45, 0.8)]
    public void The_status_shows_the_margins_and_a_disturbance_that_is_the_winds_drag(double windMps, double least, double most)
    {
        Rig rig = new Rig { WindMps = new Enu(0, windMps) }.Start().RunToEnd();

        var cruise = rig.Statuses.Where(sent => sent.PlanS > Plan.CruiseFromS && sent.PlanS < Plan.CruiseUntilS).ToList();
        Assert.All(cruise, sent => Assert.True(sent.Status.Margins is { SetM: > 0, StateAgeS: < 0.04 }));
        Assert.All(cruise, sent => Assert.InRange(sent.Status.Margins.RoomM.Value / Crossing.First.Table.BoundM, 0.36, 1));
        Assert.InRange(cruise.Average(sent => sent.Status.Margins.DisturbanceShare.Value), least, most);
        Assert.Equal((FlightOutcome.Arrived, true), (rig.Status.Outcome, rig.Status.GuaranteeHeld));
    }

    [Fact]
    public void A_rising_wind_brings_a_warning_and_then_the_loss_before_the_tube_is_left_in_any_phase()
    {
        for (double fromS = Plan.DepartS; fromS < Plan.CruiseUntilS; fromS += 6.1)
        {
            Rig rig = new Rig((int)fromS).Start().RunUntil(fromS);
            for (double windMps = 6; windMps < 30; windMps += 0.5)
            {
                rig.WindMps = new Enu(-windMps, 0);
                rig.Run(0.1);
            }

            rig.RunToEnd();

            int lost = rig.Texts.FindIndex(said => said.Text.StartsWith("Guarantee lost", StringComparison.Ordinal));
            Assert.InRange(rig.Texts.FindIndex(said => said.Text.EndsWith("near its limit", StringComparison.Ordinal)), 0, lost - 1);
            Assert.True(rig.Autopilot is { OnGround: true, Armed: false });
        }
    }

    [Theory]
    [InlineData(0.3, 0, 14, 14)]
    [InlineData(0, -0.3, 14, 14)]
    [InlineData(1, 0, 255, 0)]
    [InlineData(1e5, 0, 14, 15)]
    public void A_jump_is_seen_on_its_own_sample_whatever_the_counter_does_and_is_not_chased(float northM, float downM, byte from, byte to)
    {
        var rig = new Rig();
        double? jumpedS = null;
        rig.Down.Change<Odometry>(state =>
        {
            jumpedS ??= rig.PlanS > Story.MidCruiseS ? rig.PlanS : null;
            return jumpedS is null
                ? state with { ResetCounter = from }
                : state with { XM = state.XM + northM, ZM = state.ZM + downM, ResetCounter = to };
        });

        rig.Start().RunToEnd();

        var (sentS, only) = Assert.Single(rig.Setpoints, sent => sent.PlanS >= jumpedS);
        Assert.Equal((jumpedS, Cause.EstimateJump), (sentS, rig.Status.Cause));
        Assert.True(only.Ignore.HasFlag(SetpointFields.Position | SetpointFields.Acceleration));
    }

    [Fact]
    public void A_jump_in_the_countdown_that_the_pads_check_would_pass_keeps_the_vehicle_down()
    {
        Rig rig = new Rig().Start().Run(1);
        rig.Autopilot.JumpEstimate(new Enu(0.6, 0), counted: false);

        rig.RunToEnd();

        Assert.Equal((Blocker.None, Cause.EstimateJump, 0), (rig.Status.Blocker, rig.Status.Cause, rig.Setpoints.Count));
    }

    [Fact]
    public void Any_one_message_of_random_bytes_from_the_autopilot_leaves_every_setpoint_finite_and_within_the_tilt_limit()
    {
        var random = new Random(9);
        Action<Rig>[] garble =
        [
            Garble<Odometry>, Garble<Timesync>, Garble<GpsRawInt>, Garble<SystemTime>, Garble<GpsGlobalOrigin>, Garble<EstimatorStatus>,
            Garble<OpenDroneIdLocation>, Garble<AutopilotVersion>,
            Garble<SysStatus>, Garble<CurrentMode>, Garble<ExtendedSysState>, Garble<ParamValue>, Garble<CommandAck>, Garble<Tunnel>,
        ];
        foreach (Action<Rig> act in garble.Concat(garble))
        {
            Rig rig = new Rig().Start().RunUntil(double.Lerp(Plan.DepartS - 6, Plan.CruiseFromS, random.NextDouble()));

            act(rig);

            Assert.All(rig.Run(2).Setpoints.Select(sent => sent.Message), sent => Assert.True(
                float.IsFinite(sent.NorthM + sent.EastM + sent.DownM + sent.NorthMps + sent.EastMps + sent.DownMps + sent.YawRad)
                && float.Hypot(sent.NorthMps2, sent.EastMps2) <= 9.81));
        }

        void Garble<T>(Rig rig)
            where T : struct, IMessage<T>
        {
            byte[] payload = new byte[255];
            random.NextBytes(payload);
            rig.Hear(T.Read(new PayloadReader(payload)), Address.Autopilot(1));
        }
    }

    [Fact]
    public void A_counter_that_wraps_with_no_jump_is_a_warning_and_no_more()
    {
        var rig = new Rig();
        rig.Down.Change<Odometry>(state => state with { ResetCounter = (byte)(rig.PlanS > Story.MidCruiseS ? 0 : 255) });

        Assert.True(rig.Start().RunUntil(Story.MidCruiseS + 0.5).Status is { GuaranteeHeld: true, Warnings: Warnings.EstimatorReset });
    }

    [Theory]
    [InlineData("position", float.NaN, Cause.StateLost)]
    [InlineData("position", 3e38f, Cause.StateLost)]
    [InlineData("velocity", float.NegativeInfinity, Cause.StateLost)]
    [InlineData("velocity", 8, Cause.EstimateJump)]
    [InlineData("attitude", float.NaN, Cause.StateLost)]
    [InlineData("time", 1e18f, Cause.StateLost)]
    [InlineData("frozen", 0, Cause.StateLost)]
    public void A_state_that_is_not_finite_or_huge_or_frozen_never_reaches_a_setpoint(string field, float value, Cause cause)
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        double fromS = rig.PlanS;
        Odometry? first = null;
        rig.Down.Change<Odometry>(state => field switch
        {
            "position" => state with { YM = value },
            "velocity" => state with { VxMps = value },
            "attitude" => state with { Attitude = new(value, 0, 0, 1) },
            "time" => state with { TimeUs = state.TimeUs + (ulong)value },
            _ => (first ??= state) with { TimeUs = state.TimeUs },
        });

        rig.RunToEnd();

        Assert.InRange(rig.Setpoints.Count(sent => sent.PlanS > fromS), 1, field == "frozen" ? 2 : 1);
        Assert.Equal((cause, FlightOutcome.LandedEarly), (rig.Status.Cause, rig.Status.Outcome));
    }

    [Fact]
    public void One_bad_state_and_one_short_overrun_are_warnings_and_no_more()
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        int count = 0;
        rig.Down.Change<Odometry>(state => count++ == 0 ? state with { ZM = float.NaN } : state);
        rig.Run(0.2).IsStalled = true;
        rig.Run(0.08).IsStalled = false;

        Assert.Equal(Warnings.BadState | Warnings.LoopOverrun, rig.Run(0.3).Status.Warnings);
        Assert.True(rig.RunToEnd().Status is { GuaranteeHeld: true, Outcome: FlightOutcome.Arrived, Warnings: Warnings.None });
    }

    [Theory]
    [InlineData("no fix", Cause.GpsLost, 0.3)]
    [InlineData("glitch", Cause.EstimatorFault, 1.15)]
    [InlineData("accuracy", Cause.EstimatorFault, 0.15)]
    public void A_fault_that_the_autopilot_reports_is_acted_on_once_it_is_seen_to_last(string fault, Cause cause, double withinS)
    {
        Rig rig = new Rig().Start().RunUntil(Story.MidCruiseS);
        rig.Autopilot.SetParameter("SIM_GPS_USED", fault == "no fix" ? 0 : 10);
        rig.Down.Change<EstimatorStatus>(status => fault switch
        {
            "glitch" => status with { Flags = status.Flags | EstimatorHealth.GpsGlitch },
            "accuracy" => status with { HorizontalAccuracyM = 0.36f },
            _ => status,
        });

        Assert.True(rig.Run(withinS).Status is { Phase: FlightPhase.Aborting } status && status.Cause == cause);
    }

    [Fact]
    public void A_step_of_an_hour_in_the_autopilots_wall_clock_or_a_failing_log_changes_neither_plan_time_nor_outcome()
    {
        Rig plain = new Rig().Start().RunToEnd(), troubled = new Rig().Start();
        troubled.Down.Change<SystemTime>(time => time with { TimeUnixUs = time.TimeUnixUs + 3_600_000_000 });
        troubled.Service.LogFailing = true;

        troubled.RunToEnd();

        // One more text on the link shifts the simulator's random delays, so the flights are alike and not the same.
        Assert.Equal(plain.Commands[1].PlanS, troubled.Commands[1].PlanS, 0.03);
        Assert.Equal(plain.Status.PlanMinusBootS, troubled.Status.PlanMinusBootS, 0.003);
        Assert.True(troubled.Status is { GuaranteeHeld: true, Outcome: FlightOutcome.Arrived, Warnings: Warnings.LogFailing });
    }
}
