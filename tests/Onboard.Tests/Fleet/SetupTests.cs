using SafePath.Core.Profiles;
using SafePath.Ground.Setup;
using SafePath.Mavlink;
using SafePath.Sitl;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Onboard.Tests.Fleet;

public class SetupTests
{
    [Theory]
    [InlineData(BuiltInFirmware.Px4V115, "COM_RC_OVERRIDE=3 COM_OBL_RC_ACT=4 NAV_RCL_ACT=3 COM_LOW_BAT_ACT=2 COM_FLTT_LOW_ACT=1")]
    [InlineData(BuiltInFirmware.Px4V117, "COM_RC_OVERRIDE=3 COM_OBL_RC_ACT=4 NAV_RCL_ACT=3 COM_LOW_BAT_ACT=2")]
    [InlineData(BuiltInFirmware.Px4V118, "COM_OBL_RC_ACT=4 NAV_RCL_ACT=3 COM_LOW_BAT_ACT=2")]
    public void Each_releases_defaults_are_listed_and_nothing_is_written_unasked(BuiltInFirmware firmware, string changes)
    {
        var bench = new Bench(firmware);

        VehicleSetup vehicle = bench.Read();

        Assert.Equal(
            $"COM_OF_LOSS_T=0.5 {changes} COM_FAIL_ACT_T=0 GF_ACTION=5 MPC_XY_ERR_MAX=10 MPC_ACC_HOR=5 MPC_JERK_AUTO=30",
            string.Join(' ', vehicle.Changes.Select(each => $"{each.Name}={each.Fit}")));
        Assert.Equal((false, 0), (vehicle.IsFit, bench.Writes));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void What_is_applied_over_a_radio_leaves_nothing_to_refuse(bool isBad)
    {
        var bench = new Bench(default, isBad);
        MulticopterProfile profile = Crossing.First.Table.Profile;
        bench.Autopilot.SetParameter("MPC_TILTMAX_AIR", 30);
        VehicleSetup vehicle = bench.Read(profile);

        vehicle.Apply();
        bench.Finish();

        Assert.Equal((true, "PX4 1.17.0"), (vehicle.IsFit, vehicle.Firmware));
        Assert.Equal(45, vehicle.Changes.Single(change => change.Name == "MPC_TILTMAX_AIR").Fit.Number);
        Assert.Empty(bench.Read(profile).Changes);
    }

    [Fact]
    public void A_profiles_own_envelope_decides_how_the_failsafe_must_brake_and_sink()
    {
        MulticopterProfile profile = Crossing.First.Table.Profile;
        profile = profile with { Failsafe = FailsafeEnvelope.Of(profile) with { BrakeMps2 = 3, SinkMps = 2, SlowBelowM = 4, LandMps = 1 } };
        var bench = new Bench(default);
        VehicleSetup vehicle = bench.Read(profile);

        vehicle.Apply();
        bench.Finish();

        Assert.Equal(
            "MPC_Z_VEL_MAX_DN=3 MPC_Z_V_AUTO_DN=3 MPC_LAND_SPEED=1.4 MPC_LAND_ALT1=5 MPC_LAND_ALT2=2.5 MPC_XY_ERR_MAX=10"
            + " MPC_JERK_AUTO=30",
            string.Join(' ', vehicle.Changes.Select(each => $"{each.Name}={each.Fit}").Where(text => text is ['M', 'P', 'C', ..])));
        Assert.Empty(bench.Read(profile).Changes);
    }

    [Fact]
    public void A_vehicle_that_is_armed_after_it_was_read_is_not_written_to()
    {
        var bench = new Bench(default);
        VehicleSetup vehicle = bench.Read();
        var armed = new Heartbeat(0, MavType.Quadrotor, MavAutopilot.Px4, BaseMode.Armed);
        vehicle.Handle(Frame.Pack(new byte[Frame.MaxLength], armed, Address.Autopilot(1), 0), bench.Now);

        vehicle.Apply();
        vehicle.Update(bench.Now);
        bench.Finish();

        Assert.Equal((false, 0), (vehicle.IsFit, bench.Writes));
        Assert.StartsWith("is armed", vehicle.Problem);
    }

    [Fact]
    public void A_write_that_is_never_confirmed_is_not_called_done()
    {
        var bench = new Bench(default);
        VehicleSetup vehicle = bench.Read();
        bench.Up.Drops = frame => frame.TryRead(out ParamSet set) && set.Name == "NAV_RCL_ACT";

        vehicle.Apply();
        bench.Finish();

        Assert.StartsWith("did not confirm NAV_RCL_ACT", vehicle.Problem);
        Assert.Equal(
            ["COM_OF_LOSS_T", "COM_RC_OVERRIDE", "COM_OBL_RC_ACT"],
            vehicle.Changes.Where(each => each.IsWritten).Select(each => each.Name));
    }

    [Fact]
    public void Firmware_that_lacks_a_parameter_is_told_from_a_link_that_carries_no_request()
    {
        var deaf = new Bench(default) { Up = { Drops = _ => true } };

        Assert.Equal("COM_FLTT_LOW_ACT", new Bench(BuiltInFirmware.Px4V114).Read().Parameters.Lacking);
        Assert.True(deaf.Read() is { Parameters: null, Problem: "is heard, and does not answer requests for its parameters." });
    }

    [Fact]
    public void The_old_values_are_saved_exactly_and_no_earlier_file_is_replaced()
    {
        using var folder = new TempFolder();
        var bench = new Bench(default);
        bench.Autopilot.SetParameter("COM_FAIL_ACT_T", 2.0000002);
        VehicleSetup vehicle = bench.Read();

        string first = ParameterBackup.Save(folder.Root, vehicle, default), second = ParameterBackup.Save(folder.Root, vehicle, default);

        Assert.NotEqual(first, second);
        Assert.Contains("1\t1\tCOM_FAIL_ACT_T\t2.0000002\t9", File.ReadAllLines(first));
        Assert.Contains("1\t1\tGF_ACTION\t2\t6", File.ReadAllLines(second));
    }

    /// <summary>One autopilot at its defaults, behind a telemetry radio.</summary>
    private sealed class Bench
    {
        private readonly (MemoryLink Near, MemoryLink Far) _ground = MemoryLink.CreatePair();
        private readonly RadioChannel _down;
        private FleetSetup _setup;
        private TimeSpan _from;

        public Bench(BuiltInFirmware firmware, bool isBad = false)
        {
            Autopilot = new SimulatedAutopilot(new AutopilotSettings(1, Rig.Plan.Origin, default) { Release = Release.Of(firmware) }, 1);
            (Up, _down) = (new RadioChannel(1, isBad, RadioKind.SharedLine), new RadioChannel(2, isBad, RadioKind.SharedLine));
        }

        public SimulatedAutopilot Autopilot { get; }

        public RadioChannel Up { get; }

        public int Writes { get; private set; }

        public TimeSpan Now => Autopilot.Elapsed - _from;

        public VehicleSetup Read(MulticopterProfile profile = null)
        {
            (_setup, _from) = (new FleetSetup([_ground.Near], [1], profile, TimeSpan.FromSeconds(10)), Autopilot.Elapsed);
            Finish();
            return Assert.Single(_setup.Vehicles);
        }

        public void Finish()
        {
            MavlinkEndpoint ground = new(_ground.Far, default), air = new(Autopilot.GroundLink, default);
            while (_setup.IsBusy)
            {
                Autopilot.Step(default);
                double nowS = Autopilot.Elapsed.TotalSeconds;
                Assert.InRange(nowS, 0, 200);
                while (air.TryReceive(out Frame frame))
                {
                    _down.Take(frame, nowS);
                }

                while (ground.TryReceive(out Frame frame))
                {
                    Writes += frame.MessageId == ParamSet.Info.Id ? 1 : 0;
                    Up.Take(frame, nowS);
                }

                Up.Deliver(nowS, [Autopilot.GroundLink]);
                _down.Deliver(nowS, [_ground.Far]);
                _setup.Update(Now);
            }
        }
    }
}
