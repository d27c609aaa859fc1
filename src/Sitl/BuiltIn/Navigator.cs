using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>The setpoints of the modes that PX4 flies by itself: stop and hold, land, return.</summary>
internal sealed class Navigator(Parameters parameters, Estimator estimate)
{
    private const double Dt = SimulatedClock.CycleS;
    private const double AccelerationMps2 = 3;
    private const double ArrivedM = 0.8;

    // Closer to home than this, Return climbs no higher than it is far.
    private const double ReturnConeM = 10;

    private Phase _phase;
    private Enu _homeM;
    private Enu _pointM;
    private Enu _velocityMps;
    private double _heightM;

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
    public void Shift(Enu jumpM) => (_pointM, _heightM) = (_pointM + jumpM.Horizontal, _heightM + jumpM.Up);

    public void Enter(Px4Mode mode)
    {
        (_pointM, _velocityMps, _heightM) = (estimate.PositionM.Horizontal, estimate.VelocityMps.Horizontal, estimate.PositionM.Up);
        _phase = mode switch { Px4Mode.Land => Phase.Land, Px4Mode.Return => Phase.ClimbToReturn, _ => Phase.Hold };
        if (mode == Px4Mode.Return)
        {
            var distanceM = (_homeM - _pointM).HorizontalLength;
            var aboveHomeM = Math.Min(parameters.ReturnHeightM.Value, distanceM < ReturnConeM ? distanceM : double.MaxValue);
            _heightM = Math.Max(_heightM, _homeM.Up + aboveHomeM);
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
            return new Setpoint(AccelerationMps2: default(Enu), ClimbMps: IsLanding ? -parameters.LandMps.Value : 0);
        }

        var toHomeM = _homeM.Horizontal - _pointM;
        _phase = _phase switch
        {
            Phase.ClimbToReturn when estimate.PositionM.Up > _heightM - ArrivedM => Phase.Return,
            Phase.Return when toHomeM.Length < ArrivedM / 8 => Phase.Land,
            _ => _phase,
        };

        Enu wanted = default;
        if (_phase == Phase.Return)
        {
            // Slow enough to stop with half the acceleration.
            wanted = toHomeM * (Math.Min(parameters.CruiseMps.Value, Math.Sqrt(AccelerationMps2 * toHomeM.Length)) / toHomeM.Length);
        }

        var change = wanted - _velocityMps;
        change *= Math.Min(1, AccelerationMps2 * Dt / Math.Max(change.Length, 1e-9));
        _velocityMps += change;
        _pointM += Dt * _velocityMps;
        return IsLanding
            ? new Setpoint(_pointM, _velocityMps, change / Dt, ClimbMps: -DescentMps())
            : new Setpoint(_pointM, _velocityMps, change / Dt, _heightM);
    }

    // Full speed above 10 m, landing speed below 5 m, and a crawl for the last metre.
    private double DescentMps()
    {
        var aboveM = estimate.PositionM.Up - _homeM.Up;
        return aboveM < 1 ? 0.3 : double.Lerp(parameters.LandMps.Value, parameters.MaxDescentMps.Value, Math.Clamp((aboveM - 5) / 5, 0, 1));
    }
}
