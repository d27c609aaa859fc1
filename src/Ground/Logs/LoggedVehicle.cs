using SafePath.Core.Flights;
using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Ground.Logs;

/// <summary>Follows one vehicle through a tlog, and keeps the flight in which acceleration setpoints were in force.</summary>
internal sealed class LoggedVehicle
{
    private readonly StretchCollector _odometry = new();
    private readonly StretchCollector _localPositions = new();
    private bool _obeying;
    private bool _onGround;
    private double _confirmedS;

    /// <summary>Null unless it sent an autopilot's heartbeat.</summary>
    public MavAutopilot? Autopilot { get; private set; }

    public int AccelSetpoints { get; private set; }

    public bool HasStates => _odometry.HasStates || _localPositions.HasStates;

    /// <summary>From ODOMETRY if the log has it, as that is what the service flies by, and it shows resets.</summary>
    public List<Stretch> Finish()
    {
        Cut();
        return _odometry.HasStates ? _odometry.Stretches : _localPositions.Stretches;
    }

    public void Hear(Frame frame, double loggedS)
    {
        if (frame.TryRead(out Odometry o) && o is { FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed })
        {
            var state = new MeasuredState(o.TimeUs / 1e6, new Enu(o.YM, o.XM, -o.ZM), new Enu(o.VyMps, o.VxMps, -o.VzMps));
            _odometry.Add(state, loggedS, o.ResetCounter);
        }
        else if (frame.TryRead(out LocalPositionNed p))
        {
            var velocityMps = new Enu(p.EastMps, p.NorthMps, -p.DownMps);
            _localPositions.Add(new MeasuredState(p.TimeBootMs / 1e3, new Enu(p.EastM, p.NorthM, -p.DownM), velocityMps), loggedS, 0);
        }
        else if (frame.TryRead(out Heartbeat heartbeat) && heartbeat.Autopilot != MavAutopilot.Invalid)
        {
            Autopilot = heartbeat.Autopilot;
            Obey(heartbeat is { IsArmed: true, CustomMode: Px4Mode.Offboard, SystemStatus: < MavState.Critical }, loggedS);
        }
        else if (frame.TryRead(out CurrentMode mode) && mode.CustomMode != Px4Mode.Offboard)
        {
            Obey(false, loggedS);
        }
        else if (frame.TryRead(out ExtendedSysState extended))
        {
            _onGround = extended.LandedState is not (LandedState.InAir or LandedState.Undefined);
        }
    }

    public void Command(in SetPositionTargetLocalNed setpoint, double loggedS)
    {
        SetpointFields ignored = setpoint.Ignore;
        bool Has(SetpointFields field, float value) => (ignored & field) == 0 && !float.IsNaN(value);
        var accelMps2 = new Enu(setpoint.EastMps2, setpoint.NorthMps2);
        bool accelOnly = setpoint.CoordinateFrame == MavFrame.LocalNed
            && (ignored & (SetpointFields.HorizontalAcceleration | SetpointFields.Force)) == 0 && accelMps2.Length < 100
            && !Has(SetpointFields.North, setpoint.NorthM) && !Has(SetpointFields.NorthVelocity, setpoint.NorthMps);
        AccelSetpoints += accelOnly ? 1 : 0;
        if (accelOnly && _obeying && !_onGround)
        {
            double? upM = Has(SetpointFields.Down, setpoint.DownM) && float.IsFinite(setpoint.DownM) ? -setpoint.DownM : null;
            _odometry.Add(accelMps2, upM, loggedS);
            _localPositions.Add(accelMps2, upM, loggedS);
        }
        else
        {
            Cut();
        }
    }

    private void Obey(bool obeying, double loggedS)
    {
        if (_obeying && !obeying)
        {
            Cut(Math.Max(0, loggedS - _confirmedS));
        }

        (_obeying, _confirmedS) = (obeying, loggedS);
    }

    private void Cut(double doubtS = 0)
    {
        _odometry.Cut(doubtS);
        _localPositions.Cut(doubtS);
    }
}
