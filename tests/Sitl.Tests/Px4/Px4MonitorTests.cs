using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Tests.Px4;

public class Px4MonitorTests
{
    private static readonly Address Autopilot = Address.Autopilot(2);
    private static readonly HilStateQuaternion State =
        new(LatDegE7: 470_000_000, LonDegE7: 80_000_000, AltMm: 510_000, EastCmps: 150, DownCmps: 50);

    private readonly Px4Monitor _monitor = new(
        new MavlinkEndpoint(MemoryLink.CreatePair().A, Address.GroundStation), Autopilot, new ScenarioFrame(new GeoPoint(47, 8, 500)));

    [Fact]
    public void A_true_state_takes_the_stamp_before_it_and_is_dropped_if_that_may_have_been_lost()
    {
        Receive(State, 0);
        Receive(new SystemTime(1, 100), 1);
        Receive(State, 2);
        Receive(new SystemTime(1, 104), 3);
        Receive(State, 9);

        Assert.Equal(
            new TruthSample(TimeSpan.FromMilliseconds(100), new Enu(0, 0, 10), new Enu(1.5, 0, -0.5)), Assert.Single(_monitor.Truth));
    }

    [Fact]
    public void The_version_shows_the_release_type_and_the_git_hash()
    {
        Receive(new AutopilotVersion(FlightSwVersion: 0x0111_0040, FlightCustomVersion: 0x0980_6574_2500_0001), 0);

        Assert.Equal("1.17.0-alpha (0980657425)", _monitor.Status.Version);
    }

    [Fact]
    public void A_wind_that_PX4_never_confirms_is_a_failure()
    {
        Receive(new SystemTime(1, 100), 1);
        Receive(State, 2);
        for (var second = 0; second < 20; second++)
        {
            Assert.True(second > 10 || !_monitor.WindFailed);
            _monitor.WindMps = new Enu(second < 10 ? 0 : 6, 0);
            _monitor.Update(TimeSpan.FromSeconds(second));
        }

        Assert.True(_monitor.WindFailed);
    }

    private void Receive<T>(T message, byte sequence)
        where T : struct, IMessage<T> =>
        _monitor.Handle(Frame.Pack(new byte[Frame.MaxLength], message, Autopilot, sequence), TimeSpan.Zero);
}
