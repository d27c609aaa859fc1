using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.Tests.BuiltIn;

public class ModeTests
{
    [Fact]
    public void Offboard_can_be_chosen_without_setpoints_but_not_armed_in()
    {
        var bench = new Bench();

        Assert.Equal(MavResult.Accepted, bench.Command(Commands.SetMode(Px4Mode.Offboard)));
        Assert.Equal(MavResult.TemporarilyRejected, bench.Command(Commands.Arm));
    }

    [Theory]
    [InlineData(Px4Mode.Land)]
    [InlineData(Px4Mode.Return)]
    [InlineData(Px4Mode.Position)]
    public void Some_modes_forbid_arming(Px4Mode mode)
    {
        var bench = new Bench();
        bench.Command(Commands.SetMode(mode));

        Assert.Equal((mode, MavResult.TemporarilyRejected), (bench.Sim.Mode, bench.Command(Commands.Arm)));
    }

    [Fact]
    public void A_refused_mode_is_first_acknowledged_as_accepted()
    {
        var bench = new Bench();
        bench.Command(Commands.Arm);
        var acks = bench.Collect<CommandAck>();

        bench.Command(Commands.SetMode(Px4Mode.Offboard));

        Assert.Equal([MavResult.Accepted, MavResult.TemporarilyRejected], acks.Select(ack => ack.Result));
        Assert.Equal(Px4Mode.Hold, bench.Sim.Mode);
    }

    [Fact]
    public void A_vehicle_that_does_not_take_off_stays_put_in_wind_and_disarms_after_eleven_seconds()
    {
        var bench = new Bench(Bench.Default) { WindMps = new Enu(6, 0) };
        bench.Command(Commands.Arm);

        Assert.InRange(bench.RunUntil(() => !bench.Sim.Armed), 10.9, 11.2);
        Assert.Equal(Bench.Default.PadM, bench.Sim.PositionM);
    }

    [Fact]
    public void Lost_setpoints_start_Return_after_a_second_and_their_return_ends_it()
    {
        var bench = new Bench().Hover();
        var beats = bench.Collect<Heartbeat>();
        var modes = bench.Collect<CurrentMode>();

        bench.Setpoint = null;
        Assert.InRange(bench.RunUntil(() => bench.Sim.Mode == Px4Mode.Return), 0.98, 1.13);
        bench.Run(2.1);
        Assert.Equal((Px4Mode.Return, MavState.Critical, true), (beats[^1].CustomMode, beats[^1].SystemStatus, beats[^1].IsArmed));
        Assert.Equal(new CurrentMode(Px4Mode.Return, Px4Mode.Offboard), modes[^1]);

        bench.Setpoint = bench.Above(10);
        Assert.InRange(bench.RunUntil(() => bench.Sim.Mode == Px4Mode.Offboard), 0, 0.15);
    }

    [Fact]
    public void After_a_mode_command_setpoints_do_not_bring_Offboard_back()
    {
        var bench = new Bench().Hover();
        bench.Command(Commands.SetMode(Px4Mode.Hold));
        bench.Setpoint = bench.Above(20);
        bench.Run(5);

        Assert.Equal(Px4Mode.Hold, bench.Sim.Mode);
        Assert.Equal(10, bench.Sim.PositionM.Up, 0.05);
    }

    [Theory]
    [InlineData(0, true, Px4Mode.Position)]
    [InlineData(3, true, Px4Mode.Return)]
    [InlineData(4, false, Px4Mode.Land)]
    [InlineData(5, false, Px4Mode.Hold)]
    public void The_parameters_choose_when_and_how_it_reacts_to_lost_setpoints(int action, bool sticks, Px4Mode expected)
    {
        var bench = new Bench { Sticks = sticks ? default(ManualControl) : null }.Hover();
        bench.Parameter("COM_OBL_RC_ACT", ParameterValue.Whole(action));
        bench.Parameter("COM_OF_LOSS_T", ParameterValue.Real(0.5f));
        bench.Setpoint = null;

        Assert.InRange(bench.RunUntil(() => bench.Sim.Mode != Px4Mode.Offboard), 0.48, 0.63);
        Assert.Equal(expected, bench.Sim.Mode);
    }

    [Fact]
    public void Return_climbs_flies_home_lands_disarms_and_shows_Offboard_again()
    {
        var bench = new Bench().Hover();
        bench.Setpoint = bench.Above(10) with { EastM = bench.Pad.YM + 50 };
        bench.Run(15);
        var highestM = 0.0;
        bench.OnStep = () => highestM = Math.Max(highestM, bench.Sim.PositionM.Up);

        bench.Setpoint = null;
        bench.RunUntil(() => bench.Sim.Landed);

        Assert.InRange(bench.RunUntil(() => !bench.Sim.Armed), 1.9, 2.1);
        Assert.Equal(30, highestM, 0.5);
        Assert.Equal(0, (bench.Sim.PositionM - Bench.Ideal.PadM).Length, 0.3);
        Assert.Equal(Px4Mode.Offboard, bench.Sim.Mode);
    }

    [Fact]
    public void Touchdown_is_noticed_only_with_a_commanded_descent_rate()
    {
        var bench = new Bench().Hover(3);
        bench.Setpoint = bench.Above(-2);
        bench.Run(30);
        Assert.Equal((true, false), (bench.Sim.OnGround, bench.Sim.Landed));
        Assert.Equal(MavResult.TemporarilyRejected, bench.Command(Commands.Disarm));

        bench.Setpoint = bench.Above(-2, Bench.PositionOnly & ~SetpointFields.DownVelocity) with { DownMps = 0.3f };
        Assert.InRange(bench.RunUntil(() => !bench.Sim.Armed), 2.9, 3.2);
    }

    [Fact]
    public void Every_seed_lands_and_disarms_in_Land_mode_in_wind()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var bench = new Bench(Bench.Default, seed) { WindMps = new Enu(4, 4) }.Hover(3);
            bench.Command(Commands.SetMode(Px4Mode.Land));

            Assert.InRange(bench.RunUntil(() => !bench.Sim.Armed), 6, 30);
            Assert.True(bench.Sim.OnGround);
        }
    }

    [Fact]
    public void A_forced_disarm_drops_the_vehicle()
    {
        var bench = new Bench(Bench.Ideal with { DragPerS = 0 }).Hover();
        bench.Command(Commands.Disarm with { Param2 = 21196 });

        Assert.Equal(Math.Sqrt(2 * 10 / 9.81), bench.RunUntil(() => bench.Sim.OnGround), 0.1);
    }

    [Fact]
    public void A_setpoint_that_cannot_be_flown_keeps_Offboard_alive_and_brakes()
    {
        var bench = new Bench().Hover();
        bench.Setpoint = bench.Above(10, Bench.VelocityOnly) with { NorthMps = 3 };
        bench.Run(5);
        bench.Setpoint = bench.Setpoint.Value with { EastMps = float.NaN };
        bench.Run(10);

        Assert.Equal(Px4Mode.Offboard, bench.Sim.Mode);
        Assert.Equal(0, bench.Sim.VelocityMps.Length, 0.1);
    }

    [Theory]
    [InlineData(4, 2552)]
    [InlineData(3, 511)]
    [InlineData(3, 512)]
    public void A_setpoint_for_another_vehicle_or_with_no_field_or_with_a_force_is_no_proof_of_life(byte system, int mask)
    {
        var bench = new Bench().Hover();
        bench.Setpoint = bench.Above(10, (SetpointFields)mask) with { TargetSystem = system };
        bench.Run(1.2);

        Assert.Equal(Px4Mode.Return, bench.Sim.Mode);
    }
}
