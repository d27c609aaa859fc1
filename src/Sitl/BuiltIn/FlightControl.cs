using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>Runs the position loop between PX4's take-off sequence and its land detector.</summary>
internal sealed class FlightControl(Parameters parameters, Estimator estimate, Airframe airframe)
{
    private const double Dt = SimulatedClock.CycleS;
    private const double ContactAfterS = 1.0 / 3;
    private const double LandedAfterS = 1;

    private readonly PositionLoop _loop = new(parameters, estimate);
    private double _armedS;
    private double? _rampS;
    private double _contactS;

    /// <summary>The land detector's belief, which can differ from the truth for seconds.</summary>
    public bool Landed { get; private set; } = true;

    public void Update(bool armed, in Setpoint setpoint)
    {
        _armedS = armed ? _armedS + Dt : 0;
        var wantsUp = setpoint.HeightM > estimate.PositionM.Up || setpoint.ClimbMps > 0 || setpoint.ClimbMps2 > 0;
        if (!armed || (Landed && _rampS >= parameters.TakeoffRampS.Value))
        {
            _rampS = null;
        }

        _rampS = armed && _armedS >= parameters.SpoolUpS.Value && wantsUp ? (_rampS ?? 0) + Dt : _rampS + Dt;
        var thrust = ThrustCommand.Off;
        if (_rampS is not { } rampS || (!Landed && _contactS >= ContactAfterS))
        {
            _loop.Reset();
        }
        else if (rampS < parameters.TakeoffRampS.Value)
        {
            // The limit starts at the descent rate that asks for no thrust at all.
            var fromMps = -Airframe.GravityMps2 / Math.Max(parameters.ClimbP.Value, 0.01);
            var climbMps = double.Lerp(fromMps, parameters.MaxClimbMps.Value, rampS / parameters.TakeoffRampS.Value);
            var ramped = setpoint.HeightM.HasValue || setpoint.ClimbMps.HasValue ? setpoint with { ClimbMps2 = null } : setpoint;
            thrust = _loop.Update(ramped, new LoopLimits(climbMps, parameters.TakeoffTiltDeg.Value, 0));
        }
        else
        {
            thrust = _loop.Update(
                setpoint, new LoopLimits(parameters.MaxClimbMps.Value, parameters.MaxTiltDeg.Value, parameters.MinThrottle.Value));
        }

        airframe.Command(thrust, setpoint.YawRad);
        DetectLanding(armed, setpoint, thrust.Throttle);
    }

    public LandedState Report(bool landing) => Landed ? LandedState.OnGround : landing ? LandedState.Landing : LandedState.InAir;

    private void DetectLanding(bool armed, in Setpoint setpoint, double throttle)
    {
        var towardsHover = (throttle - parameters.MinThrottle.Value) / (Airframe.HoverThrottle - parameters.MinThrottle.Value);
        if (!armed || Landed)
        {
            (Landed, _contactS) = (!armed || towardsHover <= 0.1, 0);
            return;
        }

        // Without a commanded descent rate PX4 never believes that it is down, however long it sits there.
        var descending = setpoint.ClimbMps <= -1.1 * parameters.LandedClimbMps.Value;
        _contactS = airframe.OnGround && descending && towardsHover < 0.6 ? _contactS + Dt : 0;
        if (_contactS >= LandedAfterS)
        {
            (Landed, _rampS) = (true, null);
        }
    }
}
