using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>The setpoints of the modes that PX4 flies by itself: stop and hold, land, return.</summary>
internal sealed class Navigator(Release release, Parameters parameters, Estimator estimate)
{
    private const double ArrivedM = 0.8;

    // Closer to home than this, Return climbs no higher than it is far.
    private const double ReturnConeM = 10;

    // PX4 allows this long for the braking to build up, when it chooses where to stop.
    private const double BrakingDelayS = 0.6;

    private readonly AutoReference _reference = new(parameters);
    private Phase _phase;
    private Enu _homeM;
    private Enu _targetM;

    private enum Phase
    {
        Hold,
        ClimbToReturn,
        Return,
        Land,
    }

    public bool IsLanding => _phase == Phase.Land;

    public Enu HomeM => _homeM;

    public void SetHome() => _homeM = estimate.PositionM;

    /// <summary>PX4 moves what it holds along with a reset of its estimate.</summary>
    public void Shift(Enu jumpM)
    {
        _targetM += jumpM;
        _reference.Shift(jumpM);
    }

    public void Enter(Px4Mode mode)
    {
        _reference.Begin(estimate.PositionM, estimate.VelocityMps, release.KeepsAcceleration ? estimate.AccelerationMps2 : default);
        _phase = mode switch { Px4Mode.Land => Phase.Land, Px4Mode.Return => Phase.ClimbToReturn, _ => Phase.Hold };
        _targetM = estimate.PositionM;
        if (!IsLanding || release.LandsAhead)
        {
            Enu velocityMps = estimate.VelocityMps.Horizontal;
            _targetM += (BrakingDelayS + (velocityMps.Length / (2 * parameters.AutoAccelMps2.Value))) * velocityMps;
        }

        if (mode == Px4Mode.Return)
        {
            var distanceM = (_homeM - estimate.PositionM).HorizontalLength;
            var aboveHomeM = Math.Min(parameters.ReturnHeightM.Value, distanceM < ReturnConeM ? distanceM : double.MaxValue);
            _targetM = _targetM with { Up = Math.Max(_targetM.Up, _homeM.Up + aboveHomeM) };
        }
    }

    public Setpoint Update(bool landed)
    {
        if (landed)
        {
            // None of these modes takes off.
            return Setpoint.Brake;
        }

        if (!estimate.HasPosition)
        {
            // It stays level, and goes where the wind takes it.
            _reference.Begin(estimate.PositionM, estimate.VelocityMps);
            return new Setpoint(AccelerationMps2: default(Enu), ClimbMps: IsLanding ? -parameters.LandMps.Value : 0);
        }

        if (_phase == Phase.ClimbToReturn && estimate.PositionM.Up > _targetM.Up - ArrivedM)
        {
            (_phase, _targetM) = (Phase.Return, _homeM with { Up = _targetM.Up });
        }
        else if (_phase == Phase.Return && (_targetM - estimate.PositionM).HorizontalLength < ArrivedM)
        {
            _phase = Phase.Land;
        }

        _reference.Step(WantedMps(), estimate.PositionM);
        var (atM, atMps, atMps2) = (_reference.PositionM, _reference.VelocityMps, _reference.AccelMps2);
        return new Setpoint(atM.Horizontal, atMps.Horizontal, atMps2.Horizontal, atM.Up, atMps.Up, atMps2.Up);
    }

    private Enu WantedMps()
    {
        Enu toM = _targetM - _reference.PositionM;
        double farM = Math.Max(toM.HorizontalLength, 1e-9);
        double speedMps = Math.Min(parameters.CruiseMps.Value, _reference.ApproachMps(farM, parameters.AutoAccelMps2.Value));
        double climbMps = IsLanding
            ? -DescentMps()
            : Math.Sign(toM.Up) * _reference.ApproachMps(Math.Abs(toM.Up), parameters.AutoSinkMps2.Value);
        return (speedMps / farM * toM) with { Up = Math.Clamp(climbMps, -parameters.AutoSinkMps.Value, parameters.MaxClimbMps.Value) };
    }

    // PX4 crawls at the end only if it has a distance sensor. That is the slower landing, so it is the one flown here.
    private double DescentMps()
    {
        double aboveM = estimate.PositionM.Up - _homeM.Up, slowM = parameters.SlowBelowM.Value;
        if (aboveM < parameters.CrawlBelowM.Value)
        {
            return parameters.CrawlMps.Value;
        }

        double share = (aboveM - slowM) / Math.Max(parameters.FastAboveM.Value - slowM, 1e-9);
        return double.Lerp(parameters.LandMps.Value, parameters.MaxDescentMps.Value, Math.Clamp(share, 0, 1));
    }
}
