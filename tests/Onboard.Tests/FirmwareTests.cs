using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Onboard.Flight.Checks;
using SafePath.Sitl;

namespace SafePath.Onboard.Tests;

/// <summary>The service before each release of PX4, as the built-in autopilot acts it.</summary>
public class FirmwareTests
{
    public static TheoryData<BuiltInFirmware> Flyable => [.. Enum.GetValues<BuiltInFirmware>().Except([BuiltInFirmware.Px4V114])];

    [Theory]
    [MemberData(nameof(Flyable))]
    public void Each_release_flies_on_GPS_time_with_the_guarantee_held_and_allocates_nothing_in_cruise(BuiltInFirmware firmware)
    {
        Rig rig = new Rig(firmware: firmware).Start().RunUntil(Rig.Plan.CruiseFromS);
        rig.BytesAllocated = 0;

        Assert.Equal(0, rig.RunUntil(Rig.Plan.CruiseUntilS).BytesAllocated);
        Assert.True(rig.RunToEnd().Status is { Outcome: FlightOutcome.Arrived, GuaranteeHeld: true, Warnings: Warnings.None });
    }

    [Fact]
    public void Release_1_14_is_refused_by_name_within_seconds()
    {
        Rig rig = new Rig(firmware: BuiltInFirmware.Px4V114).Run(5);

        Assert.Equal(Blocker.Firmware, rig.Status.Blocker);
        Assert.Contains(rig.Texts, said => said.Text == "PX4 1.14.4 lacks COM_FLTT_LOW_ACT");
        Assert.Equal((Blocker.Firmware, 0), (rig.Start().Status.StartRefusal, rig.Run(10).Setpoints.Count));
    }

    [Fact]
    public void The_version_decides_nothing()
    {
        var rig = new Rig();
        rig.Down.Change<AutopilotVersion>(version => version with { FlightSwVersion = 0x0109_00FF });

        Assert.Equal(FlightPhase.Countdown, rig.Start().Status.Phase);
    }

    [Fact]
    public void Without_CURRENT_MODE_a_take_over_in_any_phase_ends_the_setpoints_within_a_tenth_of_a_second()
    {
        for (double fromS = Rig.Plan.DepartS - 3; fromS < Rig.Plan.ArriveS; fromS += 7.31)
        {
            Rig rig = new Rig(firmware: BuiltInFirmware.Px4V115).Start().RunUntil(fromS);
            rig.Switch(Px4Mode.Hold);
            rig.Run(2);

            Assert.InRange(Math.Max(rig.Setpoints[^1].PlanS, rig.Commands[^1].PlanS) - fromS, -0.03, 0.1);
            Assert.Equal((Cause.TakenOver, Px4Mode.Hold), (rig.Status.Cause, rig.Autopilot.Mode));
        }
    }

    [Theory]
    [InlineData(BuiltInFirmware.Px4V116, "COM_FLTT_LOW_ACT", 3)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_FAIL_ACT_T", 5)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_RC_IN_MODE", 4)]
    [InlineData(BuiltInFirmware.Px4V116, "GF_ACTION", 2)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_WIND_MAX_ACT", 3)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_FLT_TIME_MAX", 600)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_ACT_FAIL_ACT", 3)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_IMB_PROP_ACT", 1)]
    [InlineData(BuiltInFirmware.Px4V116, "NAV_TRAFF_AVOID", 2)]
    [InlineData(BuiltInFirmware.Px4V116, "MAV_FWDEXTSP", 0)]
    [InlineData(BuiltInFirmware.Px4V116, "COM_SPOOLUP_TIME", 3)]
    [InlineData(BuiltInFirmware.Px4V116, "MPC_TKO_RAMP_T", 5)]
    [InlineData(BuiltInFirmware.Px4V118, "MAN_OVERRIDE_SPD", -1)]
    [InlineData(BuiltInFirmware.Px4V118, "COM_GNSSLOSS_ACT", 1)]
    [InlineData(BuiltInFirmware.Px4V118, "COM_PARACHUTE", 2)]
    [InlineData(BuiltInFirmware.Px4V118, "COM_ARM_ODID", 3)]
    public void A_parameter_that_would_return_hover_or_shut_out_the_pilot_is_named_and_stops_the_start(
        BuiltInFirmware firmware, string name, int value)
    {
        var rig = new Rig(firmware: firmware);
        rig.Autopilot.SetParameter(name, value);

        Assert.Equal(Blocker.Parameter, rig.Start().Status.StartRefusal);
        Assert.Contains(rig.Texts, said => said.Text == $"Unfit parameter: {name} is {value}");
    }

    [Theory]
    [InlineData("MPC_ACC_HOR", 4.9)]
    [InlineData("MPC_JERK_AUTO", 4)]
    [InlineData("MPC_XY_ERR_MAX", 2)]
    [InlineData("MPC_ACC_DOWN_MAX", 2)]
    [InlineData("MPC_Z_V_AUTO_DN", 1.4)]
    [InlineData("MPC_LAND_SPEED", 0.6)]
    [InlineData("MPC_LAND_ALT1", 11)]
    [InlineData("MPC_LAND_ALT2", 6)]
    [InlineData("MPC_LAND_ALT3", 2)]
    [InlineData("MPC_LAND_CRWL", 0.2)]
    [InlineData("MPC_LAND_RC_HELP", 1)]
    [InlineData("MPC_Z_ERR_MAX", 0.5, BuiltInFirmware.Px4V118)]
    [InlineData("MPC_AUTO_NUDGING", 2, BuiltInFirmware.Px4V118)]
    public void A_parameter_that_would_take_the_failsafe_out_of_its_envelope_is_named_and_stops_the_start(
        string name, double value, BuiltInFirmware firmware = default)
    {
        var rig = new Rig(firmware: firmware);
        rig.Autopilot.SetParameter(name, value);

        Assert.Equal(Blocker.Parameter, rig.Start().Status.StartRefusal);
        Assert.Contains(rig.Texts, said => said.Text == $"Unfit parameter: {name} is {value}");
    }

    [Fact]
    public void Parameters_that_fit_the_default_envelope_do_not_pass_for_a_tighter_one()
    {
        MulticopterProfile usual = Crossing.First.Table.Profile;
        MulticopterProfile tight = usual with { Failsafe = FailsafeEnvelope.Of(usual) with { BrakeMps2 = 6 } };
        IAutopilotParameters parameters = new Story().Autopilot.Parameters;

        Assert.Equal(
            [CheckState.Pass, CheckState.Fail, CheckState.Pass],
            new[] { usual, tight, usual }.Select(profile => parameters.Make(Check.Parameters, profile).State));
    }

    [Fact]
    public void An_unfit_parameter_that_other_releases_lack_is_not_taken_for_absent_on_a_link_that_loses_a_fifth()
    {
        for (int seed = 1; seed <= 20; seed++)
        {
            var (rig, random) = (new Rig(seed), new Random(seed));
            rig.Autopilot.SetParameter("NAV_TRAFF_AVOID", 2);
            rig.Down.Change<ParamValue>(reply => random.NextDouble() < 0.2 ? null : reply);

            Assert.DoesNotContain(rig.Run(8).Statuses, sent => sent.Status.Blocker is Blocker.None or Blocker.Firmware);
        }
    }

    [Fact]
    public void An_autopilot_that_answers_no_parameter_is_not_said_to_lack_any()
    {
        var rig = new Rig();
        rig.Down.Drop<ParamValue>();

        Assert.Equal(CheckState.Unknown, rig.Run(20)[Check.Firmware].State);
        Assert.DoesNotContain(rig.Statuses, sent => sent.Status.Blocker is Blocker.None or Blocker.Firmware);
    }

    [Fact]
    public void A_softer_position_loop_is_refused_only_where_the_column_could_not_hold_it_and_must_not_soften_in_flight()
    {
        var rig = new Rig();
        rig.Autopilot.SetParameter("MPC_XY_P", 0.9);
        rig.Start().RunUntil(Story.MidCruiseS);
        Assert.True(rig.Status.GuaranteeHeld);

        rig.Hear(new ParamValue(ParameterValue.Real(0.8f).Bits, 1, 0, "MPC_XY_P", ParameterType.Real32), Address.Autopilot(1));

        Assert.Equal(Cause.ParameterChanged, rig.Run(0.05).Status.Cause);
    }
}
