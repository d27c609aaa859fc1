using System.Numerics;
using SafePath.Core.Frames;

namespace SafePath.Sitl.BuiltIn;

/// <summary>What the position loop asks of the vehicle.</summary>
/// <param name="Axis">Unit vector along the thrust.</param>
/// <param name="Throttle">Share of the full thrust.</param>
internal readonly record struct ThrustCommand(Enu Axis, double Throttle)
{
    public static ThrustCommand Off => new(new Enu(0, 0, 1), 0);
}

/// <summary>
/// The true vehicle with its attitude loop: angle to rate to angular acceleration, behind a motor lag.
/// Tilt is the horizontal vector 2 tan(angle / 2), which is close to the angle and needs no trigonometry.
/// </summary>
internal sealed class Airframe
{
    public const double GravityMps2 = 9.80665;
    public const double HoverThrottle = 0.49;
    private const double Dt = SimulatedClock.StepS;
    private const double MaxRateRadPerS = 220 * Math.PI / 180;
    private const double YawGainPerS = 2.8;

    private readonly double _dragPerS;
    private readonly double _groundM;
    private readonly double _angleGainPerS;
    private readonly double _rateGainPerS;
    private readonly double _motorShare;
    private readonly (Enu Tilt, double Throttle)[] _underWay;
    private int _next;
    private (Enu Tilt, double Throttle) _command;
    private Enu _tilt;
    private Enu _rate;
    private Enu _angularAcceleration;
    private double _throttle;
    private double _yawRate;

    public Airframe(AutopilotSettings settings)
    {
        // At a lag of 0.2 s and a delay of 0.1 s these are the values fitted to PX4: 4 /s, 12 /s and 0.05 s.
        // The inner loops look like delay from outside, so they shrink with it, as far as the step allows.
        var inner = Math.Max(0.25, Math.Min(settings.LagS / 0.2, settings.DelayS / 0.1));
        _angleGainPerS = 1 / (settings.LagS + (0.05 * inner));
        _rateGainPerS = 12 / inner;
        _motorShare = Dt / (0.05 * inner);
        var transportS = Math.Max(0, settings.DelayS - (0.1 * inner));
        _underWay = new (Enu, double)[1 + (int)Math.Round(transportS / Dt)];
        _dragPerS = settings.DragPerS;
        _groundM = settings.PadM.Up;
        PositionM = settings.PadM;
    }

    public Enu PositionM { get; private set; }

    public Enu VelocityMps { get; private set; }

    public bool OnGround { get; private set; } = true;

    /// <summary>Clockwise from north. It follows its setpoint and does not disturb the tilt.</summary>
    public double YawRad { get; private set; }

    public Enu ThrustAxis
    {
        get
        {
            var scale = 1 / (1 + (_tilt.Dot(_tilt) / 4));
            return new Enu(scale * _tilt.East, scale * _tilt.North, (2 * scale) - 1);
        }
    }

    /// <summary>From the body (forward, right, down) to north-east-down.</summary>
    public Quaternion Attitude =>
        Quaternion.Normalize(new Quaternion((float)(_tilt.East / 2), (float)(-_tilt.North / 2), 0, 1))
        * Quaternion.CreateFromAxisAngle(Vector3.UnitZ, (float)YawRad);

    /// <summary>Roll, pitch and yaw rate, to first order in the tilt.</summary>
    public Vector3 BodyRatesRadPerS
    {
        get
        {
            var (sin, cos) = Math.SinCos(YawRad);
            var (roll, pitch) = ((cos * _rate.East) - (sin * _rate.North), (-sin * _rate.East) - (cos * _rate.North));
            return new Vector3((float)roll, (float)pitch, (float)_yawRate);
        }
    }

    public void Command(ThrustCommand thrust, double? yawRad)
    {
        _command = (thrust.Axis.Horizontal * (2 / (1 + thrust.Axis.Up)), thrust.Throttle);
        var turnRad = yawRad is { } wanted && !OnGround ? wanted - YawRad : 0;
        _yawRate = Math.Clamp(YawGainPerS * Wrap(turnRad), -MaxRateRadPerS, MaxRateRadPerS);
    }

    public void Step(Enu windMps)
    {
        _underWay[_next] = _command;
        _next = _next + 1 == _underWay.Length ? 0 : _next + 1;
        var (tilt, throttle) = _underWay[_next];

        var demand = _angleGainPerS * (tilt - _tilt);
        var rate = new Enu(
            Math.Clamp(demand.East, -MaxRateRadPerS, MaxRateRadPerS), Math.Clamp(demand.North, -MaxRateRadPerS, MaxRateRadPerS));
        _angularAcceleration += _motorShare * ((_rateGainPerS * (rate - _rate)) - _angularAcceleration);
        _rate += Dt * _angularAcceleration;
        _tilt += Dt * _rate;
        _throttle += _motorShare * (throttle - _throttle);
        YawRad = Wrap(YawRad + (Dt * _yawRate));

        var acceleration = (_throttle * (GravityMps2 / HoverThrottle) * ThrustAxis) + (_dragPerS * (windMps - VelocityMps));
        VelocityMps += Dt * (acceleration - new Enu(0, 0, GravityMps2));
        var position = PositionM + (Dt * VelocityMps);
        OnGround = position.Up <= _groundM;
        PositionM = OnGround ? PositionM with { Up = _groundM } : position;
        if (OnGround)
        {
            // The legs neither slide nor let it lean.
            VelocityMps = _tilt = _rate = _angularAcceleration = default;
            _throttle = _throttle < 1e-9 ? 0 : _throttle;
        }
    }

    private static double Wrap(double angleRad) => Math.Abs(angleRad) <= Math.PI ? angleRad : Math.IEEERemainder(angleRad, Math.Tau);
}
