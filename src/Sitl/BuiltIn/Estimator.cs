using SafePath.Core.Frames;

namespace SafePath.Sitl.BuiltIn;

/// <summary>
/// The truth plus errors shaped like those of PX4's EKF, whose velocity wanders while GPS keeps pulling the position back.
/// That pull is the mismatch between the position's rate and the velocity, and the position error is proportional to it.
/// A standard receiver's wander goes straight into the position, since no other sensor can tell it from motion.
/// Vectors have east-north-up axes; positions count from the autopilot's own origin, in its own projection.
/// </summary>
internal sealed class Estimator
{
    private const double Dt = SimulatedClock.CycleS;
    private const double PullTimeS = 0.6;
    private const double AccelerationFilterS = 0.032;
    private const double RelineariseAfterM = 100;

    // The limits at which the errors have the size logged from PX4. Tighter limits stand for a better receiver.
    private const double ReferenceErrorM = 0.7;
    private const double ReferenceHeightErrorM = 0.5;

    /// <summary>The receiver gives about ten fixes a second.</summary>
    private const int CyclesPerFix = (int)(0.1 / Dt);

    private readonly ScenarioFrame _scenario;
    private readonly Airframe _airframe;
    private readonly Parameters _parameters;
    private readonly Noise _noise;
    private readonly double _limitM;
    private readonly double _heightLimitM;
    private readonly Wander _mismatchMps;
    private readonly Wander _driftM;
    private readonly bool _wanders;
    private long _cycles;
    private Enu _wanderM;
    private Enu _errorM;
    private Enu _velocityErrorMps;
    private Enu _jumpM;
    private Enu _tiltErrorMps2;
    private (Enu Scenario, Enu Local, Enu PerEast, Enu PerNorth) _anchor;

    public Estimator(AutopilotSettings settings, Parameters parameters, Airframe airframe, Noise noise)
    {
        (_scenario, _airframe, _parameters, _noise) = (new ScenarioFrame(settings.Origin), airframe, parameters, noise);
        ResetCounter = settings.ResetCounter;
        (_limitM, _heightLimitM) = (settings.NavigationErrorM, settings.HeightErrorM);
        Gps = new GpsReceiver(settings.Gps, noise.Aside());
        _wanders = settings.Gps == GpsKind.Standard;
        if (_wanders)
        {
            // The receiver makes the large errors, so the filter's own keep the size logged from PX4.
            (_limitM, _heightLimitM, _wanderM) = (ReferenceErrorM, ReferenceHeightErrorM, Gps.PositionErrorM);
        }

        var (sin, cos) = Math.SinCos(noise.Between(0, Math.Tau));
        var awayM = settings.OriginAwayM + noise.Between(-30, 30);
        var origin = _scenario.ToGeo(settings.PadM + (awayM * new Enu(sin, cos, noise.Between(-0.1, 0.1))));

        // GPS_GLOBAL_ORIGIN can then state it exactly.
        Frame = new AutopilotFrame(new GeoPoint(Math.Round(origin.LatDeg, 7), Math.Round(origin.LonDeg, 7), Math.Round(origin.AmslM, 3)));
        Linearise();

        var (size, heightSize) = (Math.Min(1, _limitM / ReferenceErrorM), Math.Min(1, _heightLimitM / ReferenceHeightErrorM));
        var mismatchRms = new Enu(size * noise.Between(0.12, 0.27), size * noise.Between(0.12, 0.27), heightSize * 0.14);
        _mismatchMps = new Wander(mismatchRms, timeS: 1, noise);
        _driftM = new Wander(0.2 * new Enu(_limitM, _limitM, _heightLimitM), timeS: 15, noise);
        _errorM = PositionError();
        Update();
        AccelerationMps2 = default;
    }

    public AutopilotFrame Frame { get; }

    public GpsReceiver Gps { get; }

    public Enu PositionM { get; private set; }

    public Enu VelocityMps { get; private set; }

    public Enu AccelerationMps2 { get; private set; }

    /// <summary>The estimated position minus the true one.</summary>
    public Enu ErrorM => _errorM + _jumpM + _wanderM;

    public byte ResetCounter { get; private set; }

    /// <summary>The standard deviation that it states.</summary>
    public float AccuracyM => (float)(Stated(_limitM, 0.21 * Gps.HorizontalAccuracyM) + (0.1 * UnaidedS) + (0.05 * UnaidedS * UnaidedS));

    public float HeightAccuracyM => (float)Stated(_heightLimitM, 0.13 * Gps.VerticalAccuracyM);

    public bool HasFix => _parameters.Satellites.Value >= 4;

    /// <summary>For how long it has had only the inertial sensors to go by.</summary>
    public double UnaidedS { get; private set; }

    /// <summary>PX4 goes on calling its horizontal position valid for seconds after the last fix.</summary>
    public bool HasPosition => UnaidedS <= _parameters.DeadReckoningUs.Value / 1e6;

    public GeoPoint Global => Frame.ToGeo(new Ned(PositionM.North, PositionM.East, -PositionM.Up));

    /// <summary>Moves the estimated position for good.</summary>
    public void Jump(Enu jumpM, bool counted) => (_jumpM, ResetCounter) = (_jumpM + jumpM, (byte)(ResetCounter + (counted ? 1 : 0)));

    public void Update()
    {
        FollowReceiver();
        _mismatchMps.Step();
        _driftM.Step();
        var errorM = PositionError();
        var velocity = _airframe.VelocityMps + ((errorM - _errorM) * (1 / Dt)) - _mismatchMps.Value;
        if (!HasFix)
        {
            (errorM, velocity) = Coast(errorM.Up, velocity.Up);
        }
        else if (UnaidedS > 0)
        {
            (UnaidedS, velocity) = (0, _airframe.VelocityMps);
            ResetCounter++;
        }

        _velocityErrorMps = velocity - _airframe.VelocityMps;
        AccelerationMps2 += Dt / (Dt + AccelerationFilterS) * (((velocity - VelocityMps) * (1 / Dt)) - AccelerationMps2);
        (_errorM, VelocityMps) = (errorM, velocity);

        if ((_airframe.PositionM - _anchor.Scenario).HorizontalLength > RelineariseAfterM)
        {
            Linearise();
        }

        var offset = _airframe.PositionM + ErrorM - _anchor.Scenario;
        PositionM = _anchor.Local + (offset.East * _anchor.PerEast) + (offset.North * _anchor.PerNorth) + new Enu(0, 0, offset.Up);
    }

    // Close to 1 for small errors; brings a large one smoothly up to the limit and never past it.
    private static double Squeeze(double errorSquared, double limit)
    {
        var ratio = errorSquared / (limit * limit);
        return limit == 0 ? 0 : 1 / Math.Sqrt(Math.Sqrt(1 + (ratio * ratio)));
    }

    // The filter takes the receiver's error for white noise that averages out, so it states far less than the receiver admits.
    // The shares of the receiver's figures are those that PX4 1.17 states when this receiver feeds it.
    private double Stated(double limitM, double averagedM) => _wanders ? averagedM : 0.29 * Math.Min(1, limitM / ReferenceErrorM);

    private void FollowReceiver()
    {
        if (!_wanders)
        {
            return;
        }

        if (++_cycles % CyclesPerFix == 0)
        {
            Gps.Step(CyclesPerFix * Dt);
        }

        if (HasFix)
        {
            _wanderM += Dt / PullTimeS * (Gps.PositionErrorM - _wanderM);
        }
    }

    // With nothing to pull it back, the position follows the velocity, whose error grows. The barometer keeps the height.
    private (Enu ErrorM, Enu VelocityMps) Coast(double heightErrorM, double climbMps)
    {
        _tiltErrorMps2 = UnaidedS > 0 ? _tiltErrorMps2 : new Enu(_noise.Between(-0.1, 0.1), _noise.Between(-0.1, 0.1));
        UnaidedS += Dt;
        var wrongMps = _velocityErrorMps + (Dt * _tiltErrorMps2);
        return ((_errorM + (Dt * wrongMps)) with { Up = heightErrorM }, (_airframe.VelocityMps + wrongMps) with { Up = climbMps });
    }

    private Enu PositionError()
    {
        var raw = _driftM.Value - (PullTimeS * _mismatchMps.Value);
        var scale = Squeeze(raw.Horizontal.Dot(raw), _limitM);
        return new Enu(scale * raw.East, scale * raw.North, Squeeze(raw.Up * raw.Up, _heightLimitM) * raw.Up);
    }

    // The exact conversion is too slow for every cycle. Nearby, a linear one is off by well under a millimetre.
    private void Linearise()
    {
        Enu Exact(Enu scenarioM)
        {
            var ned = Frame.ToNed(_scenario.ToGeo(scenarioM));
            return new Enu(ned.East, ned.North, -ned.Down);
        }

        const double SpanM = 50;
        var here = _airframe.PositionM;
        var local = Exact(here);
        _anchor = (here, local, (Exact(here + new Enu(SpanM, 0)) - local) / SpanM, (Exact(here + new Enu(0, SpanM)) - local) / SpanM);
    }

    /// <summary>White noise through three equal lags, so that the value and its rate are both smooth.</summary>
    private sealed class Wander
    {
        private readonly Noise _noise;
        private Enu _amplitude;
        private double _share;
        private Enu _first;
        private Enu _second;

        public Wander(Enu rms, double timeS, Noise noise)
        {
            _noise = noise;

            // Coarse steps first, to begin at a typical value and not at zero.
            Tune(0.1, rms);
            for (var i = 0; i < 100; i++)
            {
                Step();
            }

            Tune(Dt / timeS, rms);
        }

        public Enu Value { get; private set; }

        public void Step()
        {
            var white = new Enu(
                _amplitude.East * _noise.Between(-1, 1), _amplitude.North * _noise.Between(-1, 1), _amplitude.Up * _noise.Between(-1, 1));
            _first += _share * (white - _first);
            _second += _share * (_first - _second);
            Value += _share * (_second - Value);
        }

        // The three lags pass 3/16 of the share of the variance, and even noise has a third of its amplitude squared.
        private void Tune(double share, Enu rms) => (_share, _amplitude) = (share, 4 / Math.Sqrt(share) * rms);
    }
}
