using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Link;

/// <summary>Turns one autopilot's telemetry into what the flight core observes. Frames from anyone else are ignored.</summary>
internal sealed class AutopilotMonitor(IMessageSender sender, Address autopilot)
{
    private const EstimatorHealth Needed = EstimatorHealth.Attitude | EstimatorHealth.HorizontalVelocity | EstimatorHealth.VerticalVelocity
        | EstimatorHealth.LocalPosition | EstimatorHealth.GlobalPosition | EstimatorHealth.Height;

    private const EstimatorHealth Faults = EstimatorHealth.GpsGlitch | EstimatorHealth.AccelerometerFault;

    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(3);

    private readonly TimeSyncClient _timeSync = new(sender, autopilot, TimeSpan.FromSeconds(0.25));
    private AutopilotState _state = new() { StatePeriodS = 1 };
    private TimeSpan? _heardAt;
    private StateSample? _sample;
    private double _lastBootS;
    private bool _failsafe;

    /// <summary>Counts the times that the autopilot's clock began again.</summary>
    public int Reboots { get; private set; }

    public AutopilotState State(TimeSpan now) => _state with { Heard = now - _heardAt <= HeartbeatTimeout };

    public void Update(TimeSpan now) => _timeSync.Update(now);

    /// <summary>The newest estimate, once. Older ones that queued up behind it are of no use.</summary>
    public StateSample? TakeSample()
    {
        (StateSample? sample, _sample) = (_sample, null);
        return sample;
    }

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.Sender != autopilot)
        {
            return;
        }

        _timeSync.Handle(frame, now);
        if (frame.TryRead(out Odometry odometry))
        {
            Take(odometry, now);
        }
        else if (frame.TryRead(out Heartbeat heartbeat))
        {
            Take(heartbeat, now);
        }
        else if (frame.TryRead(out CurrentMode mode))
        {
            bool offboard = mode is { CustomMode: Px4Mode.Offboard, IntendedCustomMode: Px4Mode.Offboard } && !_failsafe;
            _state = _state with { Offboard = offboard };
        }
        else if (frame.TryRead(out ExtendedSysState extended))
        {
            _state = _state with { Landed = extended.LandedState == LandedState.OnGround };
        }
        else if (frame.TryRead(out EstimatorStatus estimator))
        {
            _state = _state with { EstimatorReady = (estimator.Flags & (Needed | Faults)) == Needed };
        }
        else if (frame.TryRead(out GpsGlobalOrigin origin))
        {
            _state = _state with { Origin = new GeoPoint(origin.LatDegE7 / 1e7, origin.LonDegE7 / 1e7, origin.AltMm / 1e3) };
        }
        else if (frame.TryRead(out SystemTime time) && time.TimeUnixUs is > 0 and < long.MaxValue)
        {
            _state = _state with { UnixMinusBootUs = (long)time.TimeUnixUs - (1000L * time.TimeBootMs) };
        }
    }

    private static bool IsSane(Ned vector, double limit) =>
        Math.Abs(vector.North) < limit && Math.Abs(vector.East) < limit && Math.Abs(vector.Down) < limit;

    private void Take(in Heartbeat heartbeat, TimeSpan now)
    {
        _heardAt = now;
        _failsafe = heartbeat.IsArmed && heartbeat.SystemStatus >= MavState.Critical;

        // MAV_TYPE: quadrotor, hexarotor, octorotor, tricopter, dodecarotor, decarotor, generic multirotor.
        bool multicopter = (int)heartbeat.Type is 2 or 13 or 14 or 15 or 29 or 35 or 43;
        _state = _state with
        {
            Kind = multicopter && heartbeat.Autopilot == MavAutopilot.Px4 ? VehicleKind.Px4Multicopter
                : KinematicHeartbeat.Matches(heartbeat) ? VehicleKind.Kinematic
                : VehicleKind.Other,
            Armed = heartbeat.IsArmed,
            Offboard = heartbeat.CustomMode == Px4Mode.Offboard && !_failsafe,
        };
    }

    private void Take(in Odometry odometry, TimeSpan now)
    {
        double bootS = odometry.TimeUs / 1e6;
        if (bootS < _lastBootS - 1)
        {
            Reboots++;
            _state = _state with { Origin = null, UnixMinusBootUs = null, EstimatorReady = false };
        }
        else if (bootS <= _lastBootS)
        {
            return;
        }

        _state = _state with { StatePeriodS = double.Lerp(_state.StatePeriodS, Math.Clamp(bootS - _lastBootS, 0, 1), 0.05) };
        _lastBootS = bootS;

        var (x, y, z, w) = (odometry.Attitude.X, odometry.Attitude.Y, odometry.Attitude.Z, odometry.Attitude.W);
        var sample = new StateSample(
            bootS,
            new Ned(odometry.XM, odometry.YM, odometry.ZM),
            new Ned(odometry.VxMps, odometry.VyMps, odometry.VzMps),
            Math.Atan2(2 * ((w * z) + (x * y)), 1 - (2 * ((y * y) + (z * z)))),
            odometry.ResetCounter);
        bool usable = odometry is { FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed }
            && IsSane(sample.PositionM, 1e6) && IsSane(sample.VelocityMps, 200) && double.IsFinite(sample.YawRad);

        // A backlog on the link delivers old estimates at the usual rate, so only their age shows it.
        bool old = _timeSync.Estimate(now) is { } clock
            && (now + clock.Offset - clock.Uncertainty - StateSample.LongestSilence).TotalSeconds > bootS;
        _sample = usable && !old ? sample : _sample;
    }
}
