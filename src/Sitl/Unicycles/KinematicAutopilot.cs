using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Core.Unicycles;
using SafePath.Mavlink;
using SafePath.Sitl.Unicycles.Service;

namespace SafePath.Sitl.Unicycles;

/// <summary>
/// The MAVLink side of the kinematic vehicle. It reports the true state, keeps the last command received, and passes everything else
/// between the companion and the ground. Its links have no delay.
/// </summary>
internal sealed class KinematicAutopilot
{
    private const long HousekeepingUs = 1_000_000;

    private const EstimatorHealth Healthy = EstimatorHealth.Attitude | EstimatorHealth.HorizontalVelocity | EstimatorHealth.VerticalVelocity
        | EstimatorHealth.LocalPosition | EstimatorHealth.GlobalPosition | EstimatorHealth.Height;

    private readonly MavlinkEndpoint _companion;
    private readonly MavlinkEndpoint _ground;
    private readonly GpsGlobalOrigin _origin;
    private readonly FlatFrame _frame;
    private readonly long _bootUnixUs;
    private long _housekeepingAtUs;

    public KinematicAutopilot(byte systemId, GeoPoint scenarioOrigin, Enu startM, long bootUnixUs)
    {
        // An origin at the start keeps the positions small, and so exact in single precision.
        var (latDeg, lonDeg, amslM) = new ScenarioFrame(scenarioOrigin).ToGeo(startM);
        _origin = new GpsGlobalOrigin((int)Math.Round(latDeg * 1e7), (int)Math.Round(lonDeg * 1e7), (int)Math.Round(amslM * 1e3));
        _frame = new FlatFrame(scenarioOrigin, new GeoPoint(_origin.LatDegE7 / 1e7, _origin.LonDegE7 / 1e7, _origin.AltMm / 1e3));
        _bootUnixUs = bootUnixUs;
        (CompanionLink, ILink companion) = MemoryLink.CreatePair();
        (GroundLink, ILink ground) = MemoryLink.CreatePair();
        _companion = new MavlinkEndpoint(companion, Address.Autopilot(systemId));
        _ground = new MavlinkEndpoint(ground, Address.Autopilot(systemId));
    }

    public ILink CompanionLink { get; }

    public ILink GroundLink { get; }

    /// <summary>Null until the first command, which launches the vehicle, and again once it has left the air.</summary>
    public Steering? Command { get; private set; }

    public void LeaveAir() => (Command, _housekeepingAtUs) = (null, 0);

    public void Report(long bootUs, Enu positionM, double angleRad)
    {
        if (bootUs >= _housekeepingAtUs)
        {
            // SYSTEM_TIME has whole milliseconds, so both its clocks are read at the last of those.
            long bootMs = bootUs / 1000;
            _housekeepingAtUs = bootUs + HousekeepingUs;
            _companion.Send(KinematicHeartbeat.Of(flying: Command is not null));
            _companion.Send(new SystemTime((ulong)(_bootUnixUs + (1000 * bootMs)), (uint)bootMs));
            _companion.Send(new EstimatorStatus((ulong)bootUs, Flags: Healthy));
            _companion.Send(_origin);
        }

        var (northM, eastM, downM) = _frame.ToLocal(positionM);
        var (sin, cos) = Math.SinCos(((Math.PI / 2) - angleRad) / 2);
        _companion.Send(new Odometry(
            (ulong)bootUs, (float)northM, (float)eastM, (float)downM, new Quaternion(0, 0, (float)sin, (float)cos),
            FrameId: MavFrame.LocalNed, ChildFrameId: MavFrame.LocalNed));
    }

    /// <summary>Takes in what has arrived. True if the ground sent something, which the companion has then yet to read.</summary>
    public bool Receive()
    {
        while (_companion.TryReceive(out Frame frame))
        {
            if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
            {
                Command = IsSteering(setpoint) ? new Steering(setpoint.NorthMps, -setpoint.YawRateRadPerS) : Command;
            }
            else if (frame.TryRead(out CommandLong command))
            {
                Obey(command, frame.Sender);
            }
            else
            {
                _ground.Link.Send(frame.Bytes);
            }
        }

        bool forwarded = false;
        while (_ground.TryReceive(out Frame frame))
        {
            forwarded |= _companion.Link.Send(frame.Bytes);
        }

        return forwarded;
    }

    private bool IsSteering(in SetPositionTargetLocalNed setpoint) =>
        _companion.Self.Accepts(setpoint.TargetSystem, setpoint.TargetComponent)
        && setpoint.CoordinateFrame == MavFrame.BodyNed
        && (setpoint.Ignore & (SetpointFields.NorthVelocity | SetpointFields.YawRate)) == SetpointFields.None
        && float.IsFinite(setpoint.NorthMps + setpoint.YawRateRadPerS);

    private void Obey(in CommandLong command, Address asker)
    {
        CommandLong land = Commands.SetMode(Px4Mode.Land);
        bool lands = (command.Command, command.Param2, command.Param3) == (land.Command, land.Param2, land.Param3);
        if (lands)
        {
            LeaveAir();
        }

        MavResult result = lands ? MavResult.Accepted : MavResult.Unsupported;
        _companion.Send(new CommandAck(command.Command, result, TargetSystem: asker.System, TargetComponent: asker.Component));
    }
}
