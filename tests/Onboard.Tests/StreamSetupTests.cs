using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Tests;

public class StreamSetupTests
{
    private static readonly AutopilotState Disarmed = new() { Heard = true, Model = MulticopterModel.Instance };

    private readonly MavlinkEndpoint _service;
    private readonly MavlinkEndpoint _autopilot;
    private readonly List<uint> _stopped = [];
    private TimeSpan _now;

    public StreamSetupTests()
    {
        var (near, far) = MemoryLink.CreatePair();
        (_service, _autopilot) = (new MavlinkEndpoint(near, Address.Companion(1)), new MavlinkEndpoint(far, Address.Autopilot(1)));
    }

    [Fact]
    public void Unused_streams_are_stopped_once_for_each_boot_despite_loss_and_never_in_flight()
    {
        var streams = new StreamSetup(_service, _autopilot.Self, stopsOthers: true);
        Run(streams, Disarmed with { Armed = true }, loss: 0);
        Assert.Empty(_stopped);

        Run(streams, Disarmed, loss: 0.4);
        Run(streams, Disarmed, loss: 0);
        Assert.Equal(UnusedStreams.Ids, _stopped);

        Run(streams, Disarmed with { Reboots = 1 }, loss: 0);
        Assert.Equal([.. UnusedStreams.Ids, .. UnusedStreams.Ids], _stopped);
        uint[] needed = [Odometry.Info.Id, GpsGlobalOrigin.Info.Id, .. StreamSetup.Others.Select(each => each.Message.Id)];
        Assert.Empty(_stopped.Intersect(needed));
    }

    [Fact]
    public void On_a_link_that_may_be_shared_no_stream_is_stopped()
    {
        Run(new StreamSetup(_service, _autopilot.Self), Disarmed, loss: 0);
        Assert.Empty(_stopped);
    }

    [Fact]
    public void The_budget_is_that_of_the_manual()
    {
        Assert.Equal(12_250 + 1320 + (71 / 0.053) + 1280 + 1050 + 540 + 494, LinkBudget.BytesPerS(0.02), 6);
        Assert.Equal((false, true, 460_800), (LinkBudget.Fits(115_200, 0.02), LinkBudget.Fits(230_400, 0.02), LinkBudget.EasyBaud(0.02)));
    }

    private void Run(StreamSetup streams, AutopilotState state, double loss)
    {
        var random = new Random(1);
        for (int step = 0; step < 2000; step++)
        {
            streams.Update(_now += TimeSpan.FromSeconds(0.02), state, 0.02);
            while (_autopilot.TryReceive(out Frame frame) && frame.TryRead(out CommandLong command) && random.NextDouble() >= loss)
            {
                _stopped.AddRange(command.Param2 < 0 ? [(uint)command.Param1] : []);
                _autopilot.Send(new CommandAck(command.Command, command.Param1 > 300 ? MavResult.Failed : MavResult.Accepted));
            }

            while (_service.TryReceive(out Frame frame))
            {
                streams.Handle(frame, _now);
            }
        }
    }
}
