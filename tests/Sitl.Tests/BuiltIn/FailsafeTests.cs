using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.Tests.BuiltIn;

public class FailsafeTests
{
    [Theory]
    [InlineData(1, Px4Mode.Offboard)]
    [InlineData(3, Px4Mode.Position)]
    public void The_sticks_take_over_from_Offboard_only_if_the_parameter_allows_it_and_then_for_good(int allowed, Px4Mode expected)
    {
        var bench = new Bench(Bench.Ideal with { Parameters = [("COM_RC_OVERRIDE", allowed)] }) { Sticks = new ManualControl() }.Hover();
        Assert.Equal(Px4Mode.Offboard, bench.Sim.Mode);

        bench.Sticks = new ManualControl(Roll: 400);
        bench.Run(3);

        Assert.Equal(expected, bench.Sim.Mode);
    }

    [Fact]
    public void A_critical_battery_holds_for_five_seconds_and_then_lands()
    {
        var bench = new Bench(Bench.Ideal with { Parameters = [("COM_LOW_BAT_ACT", 2), ("SIM_BAT_MIN_PCT", 0)] }).Hover();
        var statuses = bench.Collect<SysStatus>();

        bench.RunUntil(() => bench.Sim.Mode == Px4Mode.Hold);

        Assert.InRange(statuses[^1].BatteryPercent, 7, 8);
        Assert.Equal(5, bench.RunUntil(() => bench.Sim.Mode == Px4Mode.Land), 0.11);
    }

    [Fact]
    public void Without_GPS_the_fix_goes_at_once_and_the_position_seconds_later_after_which_it_descends_with_the_wind()
    {
        var bench = new Bench(Bench.Default) { WindMps = new Enu(4, 0) }.Hover();
        var (fixes, statuses) = (bench.Collect<GpsRawInt>(), bench.Collect<EstimatorStatus>());

        bench.Parameter("SIM_GPS_USED", ParameterValue.Whole(0));
        bench.Run(0.3);
        Assert.Equal(GpsFix.NoReceiver, fixes[^1].FixType);
        bench.Run(3);
        Assert.True(statuses[^1].Flags.HasFlag(EstimatorHealth.LocalPosition) && statuses[^1].HorizontalAccuracyM > 0.5);
        bench.RunUntil(() => bench.Sim.Mode == Px4Mode.Land, limitS: 4);
        bench.RunUntil(() => !bench.Sim.Armed);

        Assert.False(statuses[^1].Flags.HasFlag(EstimatorHealth.LocalPosition));
        Assert.True(bench.Sim.PositionM.East > Bench.Default.PadM.East + 20);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 255)]
    public void A_jump_moves_the_position_but_not_the_velocity_and_the_counter_wraps(bool counted, byte counter)
    {
        var bench = new Bench(Bench.Ideal with { ResetCounter = 255 });

        bench.Sim.JumpEstimate(new Enu(2, 0), counted);
        bench.Run(0.1);

        Assert.Equal(2, bench.Latest.YM - bench.Pad.YM, 0.02);
        Assert.Equal((0, counter), (bench.Latest.VyMps, bench.Latest.ResetCounter));
    }

    [Fact]
    public void The_mode_is_sent_twice_a_second_and_on_a_change_however_often_it_is_asked_for()
    {
        var bench = new Bench();
        bench.Command(Commands.SetMessageInterval(CurrentMode.Info.Id, TimeSpan.FromMilliseconds(20)));
        var modes = bench.Collect<CurrentMode>();
        bench.Run(5);
        Assert.InRange(modes.Count, 10, 11);

        bench.Companion.Send(Commands.SetMode(Px4Mode.Land));
        bench.Run(0.05);

        Assert.Equal(Px4Mode.Land, modes[^1].CustomMode);
    }
}
