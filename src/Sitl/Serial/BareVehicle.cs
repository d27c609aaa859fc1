using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Serial;

/// <summary>One built-in autopilot whose onboard service is elsewhere, at the other end of a link.</summary>
internal sealed class BareVehicle : ISimulatedVehicle
{
    private readonly SimulatedAutopilot _autopilot;
    private readonly MavlinkEndpoint _fromAutopilot;
    private readonly MavlinkEndpoint _fromService;
    private readonly EstimateLog _estimates;
    private readonly long _startUnixUs;
    private Enu _windMps;
    private double? _planMinusElapsedS;

    public BareVehicle(AutopilotSettings settings, int seed, ILink service)
    {
        (_autopilot, _estimates) = (new SimulatedAutopilot(settings, seed), new EstimateLog(settings.SystemId));
        _fromAutopilot = new MavlinkEndpoint(_autopilot.CompanionLink, Address.Companion(settings.SystemId));
        _fromService = new MavlinkEndpoint(service, Address.Autopilot(settings.SystemId));
        _startUnixUs = (settings.StartUtc - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
    }

    public ILink GroundLink => _autopilot.GroundLink;

    public FaultyLink? Link => null;

    public IFileStore? Store => null;

    public bool Armed => _autopilot.Armed;

    public Px4Mode Mode => _autopilot.Mode;

    public List<TimedPosition> Truth { get; } = [];

    public Enu TrueVelocityMps => _autopilot.VelocityMps;

    public double? PlanMinusBootS => _planMinusElapsedS - (_autopilot.BootTime - _autopilot.Elapsed).TotalSeconds;

    public TimeSpan Elapsed => _autopilot.Elapsed;

    public long UnixUs => _startUnixUs + (Elapsed.Ticks / TimeSpan.TicksPerMicrosecond);

    public void SetWind(Enu airMps) => _windMps = airMps;

    public void TieClock(long unixUs, double planS) => _planMinusElapsedS = planS - ((unixUs - _startUnixUs) / 1e6);

    /// <summary>Advances by one step of the simulator, and tells whether the service was sent a position estimate.</summary>
    public bool Step()
    {
        while (_fromService.TryReceive(out Frame frame))
        {
            _autopilot.CompanionLink.Send(frame.Bytes);
        }

        _autopilot.Step(_windMps);
        bool estimated = false;
        while (_fromAutopilot.TryReceive(out Frame frame))
        {
            _estimates.Handle(frame);
            _fromService.Link.Send(frame.Bytes);
            estimated |= frame.MessageId == Odometry.Info.Id;
        }

        return estimated;
    }

    public void RecordTruth()
    {
        if (_planMinusElapsedS is { } offsetS)
        {
            Truth.Add(new TimedPosition(Elapsed.TotalSeconds + offsetS, _autopilot.PositionM));
        }
    }

    public EstimateLog Finish() => _estimates;
}
