using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>Turns one PX4's telemetry into what the flight core observes. Frames from anyone else are ignored.</summary>
internal sealed class Px4Telemetry(IMessageSender sender, Address autopilot)
{
    /// <summary>The replies are also the only proof that what we send arrives, so several may be lost before that is doubted.</summary>
    private readonly TimeSyncClient _timeSync = new(sender, autopilot, TimeSpan.FromSeconds(0.05));
    private readonly ParameterReader _parameters = new(sender, autopilot, ParameterReader.WiredSpacing);
    private readonly StateReader _states = new();
    private readonly ModeReader _mode = new(sender, autopilot);
    private EstimatorReader _estimator = new();
    private GpsReader _gps = new();
    private GpsClock _gpsClock = new();
    private OriginAnchor _origin = new();
    private AutopilotState _state = new() { Timing = Px4Adapter.Timing, GuidedModeName = "Offboard" };
    private TimeSpan? _heardAt;
    private (sbyte Percent, TimeSpan At)? _battery;
    private (bool Landed, TimeSpan At)? _landed;

    /// <summary>Null until the autopilot has answered.</summary>
    public TimeSpan? RoundTrip => _timeSync.Replies > 0 ? _timeSync.RecentRoundTrip : null;

    /// <summary>Such as "PX4 1.17.0". It is only ever shown: nothing is decided by it.</summary>
    public string? Firmware { get; private set; }

    public Px4Parameters Parameters => _parameters.Values;

    public OriginAnchor Origin => _origin;

    /// <summary>A report that the observations do not show is missing, or comes too seldom.</summary>
    public bool LacksReports(TimeSpan now) => Firmware is null || !_gpsClock.IsFed(now);

    public Observation Observe(TimeSpan now)
    {
        var (taken, sawBad) = _states.Take();
        StateSample? sample = taken is { } own ? _origin.ToAnchor(own) : null;
        AutopilotState state = _state with
        {
            Heard = now - _heardAt <= Reports.HeartbeatTimeout,
            Guided = _mode.IsOffboard,
            ChosenMode = _mode.Chosen,
            ModeReports = _mode.Pace(now),
            Landed = now - _landed?.At <= Reports.Timeout ? _landed?.Landed : null,
            EstimatorReady = _estimator.IsReady(now),
            EstimatorAccuracy = _estimator.Accuracy(now),
            HasFix = _gps.HasFix(now),
            ReceiverAccuracy = _gps.Accuracy(now),
            GpsTime = _gpsClock.Read(now, _state.UnixMinusBootUs, Parameters.GpsDelayS),
            Origin = _origin.Anchor(now),
            BatteryPercent = _battery is { Percent: >= 0 and <= 100 } battery && now - battery.At <= Reports.Timeout
                ? battery.Percent
                : null,
            StatePeriodS = _states.PeriodS(now),
            LatencyS = LatencyS(now),
            ConfirmedAt = _timeSync.AnsweredAt,
            Parameters = Parameters,
        };
        return new Observation(now, state, sample, BadState: sawBad);
    }

    public void Update(TimeSpan now)
    {
        _timeSync.Update(now);
        if (_state.Model is null)
        {
            return;
        }

        _mode.Update(now, _state.Armed);
        if (!_state.Armed)
        {
            _parameters.Update(now);
        }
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
            _mode.Read(mode, now);
        }
        else if (frame.TryRead(out ExtendedSysState extended))
        {
            _landed = (extended.LandedState == LandedState.OnGround, now);
        }
        else if (frame.TryRead(out EstimatorStatus estimator))
        {
            _estimator.Read(estimator, now);
        }
        else if (frame.TryRead(out GpsRawInt gps))
        {
            _gps.Read(gps, now);
            _gpsClock.Take(gps, now, _timeSync.Estimate(now));
        }
        else if (frame.TryRead(out OpenDroneIdLocation location))
        {
            _gpsClock.Take(location, _gps.HasFix(now) == true, now, _timeSync.Estimate(now));
        }
        else if (frame.TryRead(out SysStatus status))
        {
            _battery = (status.BatteryPercent, now);
        }
        else if (frame.TryRead(out ParamValue parameter))
        {
            _parameters.Take(parameter, now);
        }
        else if (frame.TryRead(out GpsGlobalOrigin origin))
        {
            _origin.Read(Reports.Place(origin), now);
        }
        else if (frame.TryRead(out SystemTime time) && Reports.UnixMinusBootUs(time) is { } offsetUs)
        {
            _state = _state with { UnixMinusBootUs = offsetUs };
        }
        else if (frame.TryRead(out AutopilotVersion version))
        {
            Firmware = $"PX4 {version.Release()}";
        }
    }

    /// <summary>The way back is known only from the best round trip, so a queue that has grown since shows in the recent ones.</summary>
    private double? LatencyS(TimeSpan now) =>
        now - _timeSync.AnsweredAt <= Reports.Timeout && _states.MeanAgeS + _timeSync.Estimate(now)?.Uncertainty.TotalSeconds is { } bestS
            ? Math.Max(bestS, _timeSync.RecentRoundTrip.TotalSeconds)
            : null;

    private void Take(in Heartbeat heartbeat, TimeSpan now)
    {
        _heardAt = now;
        _mode.Read(heartbeat, now);
        _state = _state with { Model = IsPx4Multicopter(heartbeat) ? MulticopterModel.Instance : null, Armed = heartbeat.IsArmed };
    }

    /// <summary>MAV_TYPE: quadrotor, hexarotor, octorotor, tricopter, dodecarotor, decarotor, generic multirotor.</summary>
    public static bool IsPx4Multicopter(in Heartbeat heartbeat) =>
        heartbeat.Autopilot == MavAutopilot.Px4 && (int)heartbeat.Type is 2 or 13 or 14 or 15 or 29 or 35 or 43;

    private void Take(in Odometry odometry, TimeSpan now)
    {
        _states.Read(odometry, now, _timeSync.Estimate(now));
        if (_states.Reboots != _state.Reboots)
        {
            // It may have come back with other firmware.
            (_state, Firmware) = (_state with { Reboots = _states.Reboots, UnixMinusBootUs = null }, null);
            (_estimator, _gps, _gpsClock, _origin) = (new(), new(), new(), new());
            _parameters.Forget();
        }
    }
}
