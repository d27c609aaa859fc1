using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Ground.Tests.Fleet;

/// <summary>The ground before a scripted autopilot, with no service.</summary>
public class FirmwareTests
{
    private readonly FleetClient _fleet;
    private readonly MavlinkEndpoint _autopilot;
    private int _tenths;

    public FirmwareTests()
    {
        var (near, far) = MemoryLink.CreatePair();
        _fleet = new FleetClient([near], plan: null, key: null) { WantsFirmware = true };
        _autopilot = new MavlinkEndpoint(far, Address.Autopilot(3));
    }

    private string Firmware => _fleet.Snapshot().Vehicles.Single().Autopilot.Firmware;

    [Theory]
    [InlineData(MavAutopilot.Px4, 0x011100FFu, "PX4 1.17.0")]
    [InlineData(MavAutopilot.Px4, 0x01120080u, "PX4 1.18.0-beta")]
    [InlineData(MavAutopilot.ArduPilot, 0x040507FFu, "ArduPilot 4.5.7")]
    public void An_autopilot_that_answers_is_asked_once_and_named(MavAutopilot kind, uint version, string name) =>
        Assert.Equal((1, name), (AsksIn(60, kind, version), Firmware));

    [Fact]
    public void One_that_does_not_answer_is_asked_six_times_and_has_no_name() =>
        Assert.Equal((6, null), (AsksIn(600, MavAutopilot.Px4, version: null), Firmware));

    [Fact]
    public void After_a_silence_it_is_asked_again()
    {
        AsksIn(5, MavAutopilot.Px4, 0x011002FF);
        _tenths += 100;

        Assert.Equal((1, "PX4 1.17.0"), (AsksIn(5, MavAutopilot.Px4, 0x011100FF), Firmware));
    }

    private int AsksIn(int seconds, MavAutopilot kind, uint? version)
    {
        int asks = 0;
        for (int until = _tenths + (10 * seconds); _tenths < until; _tenths++)
        {
            _ = _tenths % 10 == 0 && _autopilot.Send(new Heartbeat(Autopilot: kind));
            _fleet.Update(TimeSpan.FromSeconds(_tenths / 10.0));
            while (_autopilot.TryReceive(out Frame frame))
            {
                if (frame.TryRead(out CommandLong command))
                {
                    Assert.True(command is { Command: MavCommand.RequestMessage, Param1: 148, TargetSystem: 3, TargetComponent: 1 });
                    asks++;
                    _ = version is { } told && _autopilot.Send(new AutopilotVersion(FlightSwVersion: told));
                }
            }
        }

        return asks;
    }
}
