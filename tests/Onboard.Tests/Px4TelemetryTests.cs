using System.Numerics;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Tests;

public class Px4TelemetryTests
{
    private static readonly Address Autopilot = Address.Autopilot(1);

    private static readonly Odometry Good = new(
        TimeUs: 10_000_000, XM: 1, YM: 2, ZM: -3, Attitude: Quaternion.CreateFromAxisAngle(Vector3.UnitZ, 0.5f),
        FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed);

    private readonly Px4Telemetry _monitor = new(new MavlinkEndpoint(MemoryLink.CreatePair().A, Address.Companion(1)), Autopilot);

    [Fact]
    public void Only_the_newest_estimate_is_given_and_only_once()
    {
        Hear(Good);
        Hear(Good with { TimeUs = 10_020_000, XM = 5 });
        Hear(Good with { TimeUs = 10_010_000, XM = 9 });

        var sample = _monitor.Observe(default).Sample.Value;

        Assert.Equal((5, 10.02), (sample.PositionM.North, sample.Time.Seconds));
        Assert.Equal(0.5, sample.YawRad, 1e-6);
        Assert.Null(_monitor.Observe(default).Sample);
    }

    [Fact]
    public void An_estimate_that_is_not_finite_or_in_another_frame_or_from_another_sender_is_dropped()
    {
        Hear(Good with { XM = float.NaN });
        Hear(Good with { TimeUs = 10_020_000, VyMps = 1e30f });
        Hear(Good with { TimeUs = 10_040_000, ChildFrameId = MavFrame.BodyFrd });
        Hear(Good with { TimeUs = 10_060_000 }, Address.Autopilot(2));

        Assert.Null(_monitor.Observe(default).Sample);
    }

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.6, false)]
    public void An_estimate_that_was_long_on_its_way_is_dropped(double ageS, bool taken)
    {
        _monitor.Update(TimeSpan.FromSeconds(1));
        Hear(new Timesync(10_000_000_000, 1_000_000_000, 1, 191), now: 1.002);

        Hear(Good, now: 1 + ageS);

        Assert.Equal(taken, _monitor.Observe(default).Sample is not null);
    }

    [Fact]
    public void A_failsafe_counts_as_having_left_Offboard_whatever_the_mode_says()
    {
        var flying = new Heartbeat(Px4Mode.Offboard, MavType.Quadrotor, MavAutopilot.Px4, BaseMode.Armed, MavState.Active);
        Hear(flying);
        Assert.True(_monitor.Observe(default).Autopilot is { Guided: true, Armed: true, Model: MulticopterModel, Heard: true });

        Hear(flying with { SystemStatus = MavState.Critical });
        Hear(new CurrentMode(Px4Mode.Offboard, Px4Mode.Offboard));

        Assert.True(_monitor.Observe(TimeSpan.FromSeconds(4)).Autopilot is { Guided: false, Heard: false });
    }

    [Fact]
    public void A_reboot_forgets_the_origin_and_the_clock()
    {
        Hear(new GpsGlobalOrigin(470_000_000, 80_000_000, 400_000));
        Hear(new SystemTime(1_800_000_000_000_000, 10_000));
        Hear(Good);
        Assert.True(_monitor.Observe(default).Autopilot is { Origin.LatDeg: 47, UnixMinusBootUs: 1_799_999_990_000_000 });

        Hear(Good with { TimeUs = 2_000_000 });

        Assert.True(_monitor.Observe(default).Autopilot is { Origin: null, UnixMinusBootUs: null });
    }

    private void Hear<T>(T message, Address? from = null, double now = 0)
        where T : struct, IMessage<T> =>
        _monitor.Handle(Frame.Pack(new byte[Frame.MaxLength], message, from ?? Autopilot, 0), TimeSpan.FromSeconds(now));
}
