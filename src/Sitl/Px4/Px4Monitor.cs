using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Onboard.Autopilots.Px4;

namespace SafePath.Sitl.Px4;

/// <summary>What one PX4 last said of itself.</summary>
/// <param name="Version">Such as "1.17.0-alpha (8980657425)".</param>
/// <param name="CanArm">The pre-arm checks pass in the present mode.</param>
/// <param name="Armed">From the heartbeat.</param>
/// <param name="Mode">From the heartbeat.</param>
/// <param name="Landed">What the land detector believes.</param>
/// <param name="Clock">The latest reading.</param>
/// <param name="Truth">The latest sample.</param>
internal readonly record struct Px4Status(
    string? Version, bool CanArm, bool Armed, Px4Mode Mode, bool Landed, ClockPair? Clock, TruthSample? Truth);

/// <summary>The simulator's side of the truth link: stamps the truth, follows the status, sets the wind.</summary>
internal sealed class Px4Monitor(IMessageSender sender, Address autopilot, ScenarioFrame scenario)
{
    private readonly CommandClient _commands = new(sender, autopilot);
    private readonly ParameterReader _parameters = new(sender, autopilot, ParameterReader.WiredSpacing);
    private readonly WindAxis _north = new("SIH_WIND_N", new ParameterClient(sender, autopilot));
    private readonly WindAxis _east = new("SIH_WIND_E", new ParameterClient(sender, autopilot));
    private bool _isHeard;
    private bool _stampIsFresh;
    private byte _sequence;

    public Px4Status Status { get; private set; } = new() { Landed = true };

    public Queue<TruthSample> Truth { get; } = new();

    /// <summary>Why the service would refuse this firmware. It is known within seconds, even of a PX4 that never gets ready.</summary>
    public string? Refusal => _parameters.Values.Lacking is { } name && Status.Version is { } version
        ? $"PX4 {version} cannot be flown: it has no parameter {name}. Use firmware from the README's table."
        : null;

    /// <summary>The velocity of the air.</summary>
    public Enu WindMps { get; set; }

    public bool WindFailed => _north.Failed || _east.Failed;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.Sender != autopilot)
        {
            return;
        }

        _isHeard = true;
        _commands.Handle(frame, now);
        _north.Client.Handle(frame);
        _east.Client.Handle(frame);
        if (frame.TryRead(out SystemTime time))
        {
            var utc = DateTimeOffset.UnixEpoch + TimeSpan.FromMicroseconds((long)time.TimeUnixUs);
            Status = Status with { Clock = new ClockPair(utc, TimeSpan.FromMilliseconds(time.TimeBootMs)) };
            _stampIsFresh = true;
        }
        else if (frame.TryRead(out HilStateQuaternion state))
        {
            Stamp(state, frame.Sequence);
        }
        else if (frame.TryRead(out Heartbeat beat))
        {
            Status = Status with { Armed = beat.IsArmed, Mode = beat.CustomMode };
        }
        else if (frame.TryRead(out ExtendedSysState extended))
        {
            Status = Status with { Landed = extended.LandedState == LandedState.OnGround };
        }
        else if (frame.TryRead(out SysStatus system))
        {
            Status = Status with { CanArm = (system.SensorsHealthy & Sensors.PreArmCheck) != 0 };
        }
        else if (frame.TryRead(out ParamValue parameter))
        {
            _parameters.Take(parameter, now);
        }
        else if (frame.TryRead(out AutopilotVersion version))
        {
            Status = Status with { Version = Describe(version) };
        }

        // A gap in the numbers may hide a newer stamp.
        _stampIsFresh &= frame.MessageId == SystemTime.Info.Id || frame.Sequence == (byte)(_sequence + 1);
        _sequence = frame.Sequence;
    }

    public void Update(TimeSpan now)
    {
        if (!_isHeard)
        {
            return;
        }

        _commands.Update(now);
        if (Status.Version is null && _commands.State != RequestState.Pending)
        {
            _commands.Start(Commands.RequestMessage(AutopilotVersion.Info.Id), now);
        }

        if (!_parameters.Values.IsComplete && !Status.CanArm)
        {
            _parameters.Update(now);
        }

        // SIH's parameters give the direction that the wind comes from.
        _north.Update((float)-WindMps.North, now);
        _east.Update((float)-WindMps.East, now);
    }

    // The top five bytes are the start of the git hash; the rest is a vendor's version.
    private static string Describe(in AutopilotVersion version) => $"{version.Release()} ({version.FlightCustomVersion >> 24:x10})";

    private void Stamp(in HilStateQuaternion state, byte sequence)
    {
        if (_stampIsFresh && sequence == (byte)(_sequence + 1) && Status.Clock is { } clock)
        {
            var position = scenario.ToEnu(new GeoPoint(state.LatDegE7 / 1e7, state.LonDegE7 / 1e7, state.AltMm / 1e3));
            var sample = new TruthSample(clock.BootTime, position, new Enu(state.EastCmps, state.NorthCmps, -state.DownCmps) / 100);
            Truth.Enqueue(sample);
            Status = Status with { Truth = sample };
        }

        _stampIsFresh = false;
    }

    private sealed class WindAxis(string name, ParameterClient client)
    {
        private float _sentMps;

        public ParameterClient Client => client;

        public bool Failed => client.State is RequestState.TimedOut or RequestState.Refused;

        public void Update(float wantedMps, TimeSpan now)
        {
            client.Update(now);
            if (client.State != RequestState.Pending && !Failed && wantedMps != _sentMps)
            {
                _sentMps = wantedMps;
                client.StartSet(name, ParameterValue.Real(wantedMps), now);
            }
        }
    }
}
