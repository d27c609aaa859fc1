using SafePath.Core.Frames;

namespace SafePath.Sitl.BuiltIn;

/// <summary>The limits that change during take-off.</summary>
internal readonly record struct LoopLimits(double ClimbMps, double TiltDeg, double MinThrottle);

/// <summary>PX4's cascade: proportional on position, PID on velocity, then acceleration to tilt and throttle.</summary>
internal sealed class PositionLoop(Parameters parameters, Estimator estimate)
{
    private const double G = Airframe.GravityMps2;

    // PX4 estimates the hover throttle in flight, so the true one stands in for the parameter.
    private const double ThrottlePerMps2 = Airframe.HoverThrottle / G;

    // Kept for steering when climbing would take all the thrust.
    private const double HorizontalMargin = 0.3;

    private Enu _integral;
    private double _climbIntegral;
    private (double Deg, double Sin, double Cos) _tiltLimit;

    public void Reset() => (_integral, _climbIntegral) = (default, 0);

    public ThrustCommand Update(in Setpoint setpoint, LoopLimits limits)
    {
        var acceleration = setpoint.AccelerationMps2.GetValueOrDefault();
        Enu error = default;
        if (setpoint.PositionM.HasValue || setpoint.VelocityMps.HasValue)
        {
            error = VelocityDemand(setpoint) - estimate.VelocityMps.Horizontal;
            var damping = parameters.VelocityD.Value * estimate.AccelerationMps2.Horizontal;
            acceleration += (parameters.VelocityP.Value * error) + _integral - damping;
        }

        var climbAcceleration = setpoint.ClimbMps2.GetValueOrDefault();
        var climbError = 0.0;
        if (setpoint.HeightM.HasValue || setpoint.ClimbMps.HasValue)
        {
            var belowM = (setpoint.HeightM - estimate.PositionM.Up) ?? 0;
            var demand = setpoint.ClimbMps.GetValueOrDefault() + (parameters.HeightP.Value * belowM);
            climbError = Math.Min(limits.ClimbMps, Math.Max(-parameters.MaxDescentMps.Value, demand)) - estimate.VelocityMps.Up;
            climbAcceleration += (parameters.ClimbP.Value * climbError) + _climbIntegral;
        }

        var axis = Lean(acceleration, limits.TiltDeg);
        var wanted = (G + climbAcceleration) * ThrottlePerMps2 / axis.Up;
        var thrust = Saturate(Math.Max(wanted, limits.MinThrottle) * axis);
        var saturated = climbError > 0 ? wanted >= parameters.MaxThrottle.Value : wanted <= limits.MinThrottle;
        _climbIntegral = Math.Clamp(_climbIntegral + (saturated ? 0 : parameters.ClimbI.Value * climbError * SimulatedClock.CycleS), -G, G);
        Integrate(setpoint, error, acceleration, thrust.Horizontal * (1 / ThrottlePerMps2));

        var throttle = thrust.Length;
        return new ThrustCommand(throttle > 0 ? thrust * (1 / throttle) : axis, throttle);
    }

    // Under the speed limit, the correction has priority over the feed-forward.
    private Enu VelocityDemand(in Setpoint setpoint)
    {
        var limit = parameters.MaxSpeedMps.Value;
        var correction = setpoint.PositionM is { } target ? parameters.PositionP.Value * (target - estimate.PositionM.Horizontal) : default;
        var feedForward = setpoint.VelocityMps.GetValueOrDefault();
        if ((correction + feedForward).Length <= limit)
        {
            return correction + feedForward;
        }

        if (correction.Length >= limit)
        {
            return correction * (limit / Math.Max(correction.Length, 1e-9));
        }

        var direction = feedForward / feedForward.Length;
        var along = correction.Dot(direction);
        return correction + ((Math.Sqrt((along * along) + (limit * limit) - correction.Dot(correction)) - along) * direction);
    }

    // The tilt is taken against plain gravity, whatever the vertical acceleration.
    private Enu Lean(Enu acceleration, double limitDeg)
    {
        if (_tiltLimit.Deg != limitDeg || _tiltLimit.Cos == 0)
        {
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(Math.Clamp(limitDeg, 0, 89)));
            _tiltLimit = (limitDeg, sin, cos);
        }

        var axis = acceleration with { Up = G };
        axis *= 1 / axis.Length;
        return axis.Up >= _tiltLimit.Cos ? axis : (axis * (_tiltLimit.Sin / axis.HorizontalLength)) with { Up = _tiltLimit.Cos };
    }

    private Enu Saturate(Enu thrust)
    {
        var maxSquared = parameters.MaxThrottle.Value * parameters.MaxThrottle.Value;
        if (thrust.Dot(thrust) <= maxSquared)
        {
            return thrust;
        }

        var sideways = thrust.HorizontalLength;
        var reserved = Math.Min(sideways, HorizontalMargin);
        var up = Math.Min(thrust.Up, Math.Sqrt(Math.Max(0, maxSquared - (reserved * reserved))));
        var left = Math.Sqrt(Math.Max(0, maxSquared - (up * up)));
        return (sideways > left ? thrust * (left / sideways) : thrust) with { Up = up };
    }

    private void Integrate(in Setpoint setpoint, Enu error, Enu wanted, Enu produced)
    {
        if (!setpoint.PositionM.HasValue && !setpoint.VelocityMps.HasValue)
        {
            // So the wind trim is lost during acceleration-only flight.
            _integral = default;
            return;
        }

        if (wanted.Dot(wanted) > produced.Dot(produced) && parameters.VelocityP.Value > 0)
        {
            error -= 2 / parameters.VelocityP.Value * (wanted - produced);
        }

        _integral += parameters.VelocityI.Value * SimulatedClock.CycleS * error;
    }
}
