using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Harness;

namespace SafePath.Onboard.Tests;

public class PreflightTests
{
    private const CheckState Fail = CheckState.Fail, Unknown = CheckState.Unknown;

    [Fact]
    public void The_ground_sees_every_check_pass_with_its_value_and_limit()
    {
        Rig rig = new Rig { Service = { Board = new BoardState(BoardParts.All, true, 50, 0) } }.Run(10);

        Assert.True(rig.Fleet.IsReady());
        Assert.All(Enum.GetValues<Check>(), check => Assert.Equal(CheckState.Pass, rig[check].State));
        Assert.Equal("state-period: pass (measured 0.02 s, limit at most 0.024 s)", rig[Check.StatePeriod].ToString());
        Assert.InRange(rig[Check.Latency].Value.Value, 0.002, 0.02);
    }

    [Theory]
    [InlineData(Check.Autopilot, Fail, null)]
    [InlineData(Check.VehicleType, Fail, null)]
    [InlineData(Check.Disarmed, Fail, null)]
    [InlineData(Check.Plan, Fail, null)]
    [InlineData(Check.Estimator, Fail, null)]
    [InlineData(Check.Utc, Fail, null)]
    [InlineData(Check.State, Fail, null)]
    [InlineData(Check.StatePeriod, Fail, 1 / 30.0)]
    [InlineData(Check.Origin, Fail, null)]
    [InlineData(Check.Pad, Fail, 10.0)]
    [InlineData(Check.Altitude, Fail, 38.0)]
    [InlineData(Check.Landed, Fail, null)]
    [InlineData(Check.HorizontalAccuracy, Fail, 0.8)]
    [InlineData(Check.VerticalAccuracy, Fail, 0.8)]
    [InlineData(Check.Latency, Fail, 0.088)]
    [InlineData(Check.ModePeriod, Fail, 1.0)]
    [InlineData(Check.ReceiverAccuracy, Fail, 0.22)]
    [InlineData(Check.ReceiverHeightAccuracy, Fail, 0.22)]
    [InlineData(Check.Parameters, Fail, 1.0)]
    [InlineData(Check.PositionGain, Fail, 0.9)]
    [InlineData(Check.Firmware, Fail, null)]
    [InlineData(Check.Battery, Fail, 45.0)]
    [InlineData(Check.Estimator, Unknown, null)]
    [InlineData(Check.HorizontalAccuracy, Unknown, null)]
    [InlineData(Check.ReceiverAccuracy, Unknown, null)]
    [InlineData(Check.Battery, Unknown, null)]
    [InlineData(Check.StickOverride, Unknown, null)]
    public void A_check_that_fails_or_is_unknown_shows_on_the_ground_and_stops_the_start(Check check, CheckState state, double? value)
    {
        var rig = new Rig(upload: check != Check.Plan);
        (state == Fail ? (Action<Rig, Check>)Break : Hide)(rig, check);

        rig.Start().RunUntil(Rig.Plan.DepartS);

        Assert.Equal((state, CheckInfo.Of(check).Blocker), (rig[check].State, rig.Status.Blocker));
        Assert.Equal(value ?? 0, value is null ? 0 : rig[check].Value.Value, 0.1 * value ?? 0);
        Assert.Equal(0, rig.Setpoints.Count + rig.Commands.Count);
    }

    [Theory]
    [InlineData("COM_OF_LOSS_T", 0.4, "0.4 s, limit 0.5 s")]
    [InlineData("COM_OF_LOSS_T", 1, "1 s, limit 0.5 s")]
    [InlineData("COM_OBL_RC_ACT", 0, "0, limit 4")]
    [InlineData("COM_RC_OVERRIDE", 1, "1, limit 3")]
    [InlineData("NAV_RCL_ACT", 2, "2, limit 3")]
    [InlineData("NAV_DLL_ACT", 2, "2, limit 0 or 3")]
    [InlineData("COM_LOW_BAT_ACT", 3, "3, limit 0 or 2")]
    [InlineData("MPC_TILTMAX_AIR", 30, "30 deg, limit at least 45 deg")]
    [InlineData("MPC_XY_VEL_MAX", 4, "4 m/s, limit at least 5 m/s")]
    [InlineData("MPC_Z_VEL_MAX_UP", 1, "1 m/s, limit at least 1.5 m/s")]
    [InlineData("MPC_Z_VEL_MAX_DN", 1.4, "1.4 m/s, limit at least 1.5 m/s")]
    public void An_unfit_parameter_is_named_with_its_value_limit_and_remedy_and_is_not_written(string name, double value, string text)
    {
        Rig rig = new Rig().Run(6);
        rig.Autopilot.SetParameter(name, value);

        rig.Start().Run(5);

        CheckResult failed = Assert.Single(rig.Ground.Checks, result => result.State != CheckState.Pass);
        Assert.EndsWith($"{name}: fail (measured {text}). {failed.Info.Remedy}", rig.Fleet.Waiting());
        Assert.Equal(Blocker.Parameter, rig.Status.StartRefusal);
    }

    [Fact]
    public void A_parameter_changed_unannounced_after_Offboard_was_asked_for_stops_the_arming()
    {
        Rig rig = new Rig().Start().RunUntil(Rig.Plan.DepartS - 5);
        rig.Down.Change<ParamValue>(reply => reply.Name == "COM_OBL_RC_ACT" ? reply with { ValueBits = 3 } : reply);

        rig.RunToEnd();

        Assert.DoesNotContain(rig.Commands, sent => sent.Message == Commands.Arm);
        Assert.Equal((FlightOutcome.Refused, Cause.ParameterChanged), (rig.Status.Outcome, rig.Status.Cause));
    }

    [Fact]
    public void A_battery_that_sinks_below_the_least_after_Offboard_was_asked_for_stops_the_arming()
    {
        Rig rig = new Rig().Start().RunUntil(Rig.Plan.DepartS - 4.5);
        Break(rig, Check.Battery);

        rig.RunToEnd();

        Assert.Equal(Commands.SetMode(Px4Mode.Offboard), Assert.Single(rig.Commands).Message);
        Assert.Contains(rig.Texts, said => said.Text == "Start refused: the battery is low or unknown");
    }

    [Theory]
    [InlineData(Check.GpsFix, Fail)]
    [InlineData(Check.GpsFix, Unknown)]
    [InlineData(Check.Latency, Unknown)]
    public void Without_a_fix_or_a_round_trip_there_is_no_GPS_time_either(Check check, CheckState state)
    {
        var rig = new Rig();
        (state == Fail ? (Action<Rig, Check>)Break : Hide)(rig, check);

        Assert.Equal((state, Unknown, Blocker.NoClock), (rig.Start()[check].State, rig[Check.Clock].State, rig.Status.StartRefusal));
    }

    [Fact]
    public void Plan_time_is_the_GPS_receivers_even_if_the_autopilots_own_clock_is_seconds_wrong()
    {
        var rig = new Rig();
        rig.Down.Change<SystemTime>(time => time with { TimeUnixUs = time.TimeUnixUs + 2_000_000 });

        rig.Start();

        Assert.Equal(rig.PlanS, rig.Autopilot.BootTime.TotalSeconds + rig.Status.PlanMinusBootS, 0.02);
    }

    [Fact]
    public void A_pad_that_the_tubes_height_could_not_absorb_is_refused()
    {
        var story = new Story { ErrorM = _ => new(0, 0, Crossing.First.Table.Profile.NavigationErrorM + 0.01) };

        Assert.Equal(Blocker.WrongAltitude, story.Start().Status.StartRefusal);
    }

    [Fact]
    public void A_GPS_without_UTC_passes_only_with_the_simulators_option_and_the_ground_is_told()
    {
        var rig = new Rig(clock: ClockSource.Simulated);
        Break(rig, Check.Utc);

        Assert.True(rig.Start().Status is { Phase: FlightPhase.Countdown, Warnings: Warnings.SimulatedClock });
    }

    [Fact]
    public void A_status_with_later_fields_is_still_read_and_one_cut_short_is_not()
    {
        var margins = new Margins(0.5, null, -1, 0.25, 0);
        var status = new VehicleStatus(
            FlightPhase.Tracking, Blocker.Busy, 0, 0, true, 7, 8, 9, Cause.LeftSet, Warnings.Height, margins, 10, 11, 12);
        byte[] payload = new byte[VehicleStatus.Length];
        status.Write(payload);

        Assert.Equal(status, VehicleStatus.Read(payload));
        Assert.Equal(status, VehicleStatus.Read([.. payload, 1, 2, 3]));
        Assert.Null(VehicleStatus.Read(payload.AsSpan(..^1)));
    }

    private static void Break(Rig rig, Check check)
    {
        Cable down = rig.Down;
        Action act = check switch
        {
            Check.Autopilot => down.Drop<Heartbeat>,
            Check.VehicleType => () => down.Change<Heartbeat>(beat => beat with { Type = MavType.FixedWing }),
            Check.Disarmed => () => down.Change<Heartbeat>(beat => beat with { BaseMode = BaseMode.Armed }),
            Check.Estimator => () => down.Change<EstimatorStatus>(its => its with { Flags = its.Flags | EstimatorHealth.GpsGlitch }),
            Check.Utc => () => down.Change<OpenDroneIdLocation>(_ => new(0xFFFF)),
            Check.State => () => down.Change<Odometry>(state => state with { XM = float.NaN }),

            // Granted, and not delivered.
            Check.StatePeriod => () => Grant(rig, Odometry.Info.Id, 1 / 30.0),
            Check.Origin => down.Drop<GpsGlobalOrigin>,
            Check.Pad => () => down.Change<Odometry>(state => state with { XM = state.XM + 10 }),
            Check.Altitude => () => down.Change<GpsGlobalOrigin>(origin => origin with { AltMm = origin.AltMm + 38_000 }),
            Check.Landed => () => down.Change<ExtendedSysState>(state => state with { LandedState = LandedState.InAir }),
            Check.GpsFix => () => down.Change<GpsRawInt>(gps => gps with { FixType = GpsFix.Fix2D }),
            Check.HorizontalAccuracy => () => down.Change<EstimatorStatus>(status => status with { HorizontalAccuracyM = 0.4f }),
            Check.VerticalAccuracy => () => down.Change<EstimatorStatus>(status => status with { VerticalAccuracyM = 0.4f }),
            Check.Latency => () => rig.Run(2).Up.DelayS = 0.08,
            Check.ModePeriod => () =>
            {
                down.Drop<CurrentMode>();
                rig.Up.Change<CommandLong>(asked => asked is { Command: MavCommand.RequestMessage, Param1: 0 } ? null : asked);
            }
            ,
            Check.ReceiverAccuracy => () => down.Change<GpsRawInt>(gps => gps with { HorizontalAccuracyMm = 220 }),
            Check.ReceiverHeightAccuracy => () => down.Change<GpsRawInt>(gps => gps with { VerticalAccuracyMm = 220 }),
            Check.Parameters => () => rig.Autopilot.SetParameter("GF_ACTION", 3),
            Check.PositionGain => () => rig.Autopilot.SetParameter("MPC_XY_P", 0.5),
            Check.Firmware => () => down.Change<ParamValue>(reply => reply.Name == "COM_RC_OVERRIDE" ? null : reply),
            Check.Battery => () => down.Change<SysStatus>(status => status with { BatteryPercent = 45 }),
            _ => () => Assert.Equal(Check.Plan, check),
        };
        act();
    }

    private static void Hide(Rig rig, Check check)
    {
        Cable down = rig.Down;
        Action act = check switch
        {
            Check.Estimator => down.Drop<EstimatorStatus>,
            Check.GpsFix => down.Drop<GpsRawInt>,
            Check.HorizontalAccuracy => () => down.Change<EstimatorStatus>(status => status with { HorizontalAccuracyM = float.NaN }),
            Check.Latency => rig.Up.Drop<Timesync>,
            Check.ReceiverAccuracy => () => down.Change<GpsRawInt>(gps => gps with { HorizontalAccuracyMm = 0 }),
            Check.Battery => () => down.Change<SysStatus>(status => status with { BatteryPercent = -1 }),
            _ => () => rig.Run(2).Down.Change<ParamValue>(reply => reply.Name == "COM_RC_OVERRIDE" ? null : reply),
        };
        act();
    }

    private static void Grant(Rig rig, uint id, double intervalS) => rig.Up.Change<CommandLong>(command =>
        command.Command == MavCommand.SetMessageInterval && command.Param1 == id
            ? command with { Param2 = (float)(1e6 * intervalS) }
            : command);
}
