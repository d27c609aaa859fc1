using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>Keeps what an autopilot itself tells the ground. Only its version is asked of it.</summary>
internal sealed class AutopilotWatch(GeoPoint? planOrigin)
{
    private const ushort NoHeading = ushort.MaxValue;

    /// <summary>An autopilot that does not answer is asked again after 1, 2, 4, 8 and 16 s, and then no more.</summary>
    private const int MostAsks = 6;

    private readonly ScenarioFrame? _frame = planOrigin is { } origin ? new ScenarioFrame(origin) : null;
    private (Heartbeat Message, TimeSpan At)? _heartbeat;
    private (GlobalPositionInt Message, TimeSpan At)? _position;
    private double? _batteryPercent;
    private string? _release;
    private int _asks;
    private TimeSpan _askAt;

    /// <summary>Such as "PX4 1.17.0". Null until it has told.</summary>
    public string? Firmware => (_heartbeat?.Message.Autopilot, _release) switch
    {
        (null, _) or (_, null) => null,
        (MavAutopilot.Px4, _) => $"PX4 {_release}",
        (MavAutopilot.ArduPilot, _) => $"ArduPilot {_release}",
        var (other, _) => $"autopilot type {(int)other}, {_release}",
    };

    /// <summary>A short wait may still bring it.</summary>
    public bool OwesFirmware => _release is null && _asks < 3;

    public bool IsArmed => _heartbeat?.Message.IsArmed ?? false;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.TryRead(out GlobalPositionInt position))
        {
            // A position from before the last is a late one, unless the autopilot has booted again.
            bool late = position.TimeBootMs < _position?.Message.TimeBootMs && now - _position?.At < VehicleClient.SilentAfter;
            bool real = position is { LatDegE7: >= -900_000_000 and <= 900_000_000 } and not { LatDegE7: 0, LonDegE7: 0 };
            _position = real && !late ? (position, now) : _position;
        }
        else if (frame.TryRead(out Heartbeat heartbeat))
        {
            if (now - _heartbeat?.At > VehicleClient.SilentAfter)
            {
                // It may have been given other firmware meanwhile.
                (_release, _asks, _askAt) = (null, 0, now);
            }

            _heartbeat = (heartbeat, now);
        }
        else if (frame.TryRead(out AutopilotVersion version))
        {
            _release = version.Release();
        }
        else if (frame.TryRead(out SysStatus status))
        {
            _batteryPercent = status.BatteryPercent is >= 0 and <= 100 ? status.BatteryPercent : null;
        }
    }

    public void AskFirmware(IMessageSender sender, Address autopilot, TimeSpan now)
    {
        if (_heartbeat is not null && _release is null && _asks < MostAsks && now >= _askAt)
        {
            _askAt = now + TimeSpan.FromSeconds(1 << _asks++);
            CommandLong request = Commands.RequestMessage(AutopilotVersion.Info.Id);
            sender.Send(request with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
        }
    }

    public AutopilotSnapshot? Snapshot(TimeSpan now) => _heartbeat is var (beat, at)
        ? new AutopilotSnapshot(beat.IsArmed, beat.CustomMode, _batteryPercent, (now - at).TotalSeconds) { Firmware = Firmware }
        : null;

    public LivePosition? Position(TimeSpan now, double? planMinusBootS)
    {
        if (_position is not var (fix, at))
        {
            return null;
        }

        var point = new GeoPoint(fix.LatDegE7 / 1e7, fix.LonDegE7 / 1e7, fix.AltMm / 1e3);
        return new LivePosition(
            point,
            fix.RelativeAltMm / 1e3,
            _frame?.ToEnu(point),
            new Enu(fix.EastCmps / 100.0, fix.NorthCmps / 100.0, -fix.DownCmps / 100.0),
            fix.HeadingCdeg == NoHeading ? null : fix.HeadingCdeg / 100.0,
            (fix.TimeBootMs / 1e3) + planMinusBootS is { } planS && double.IsFinite(planS) ? planS : null,
            (now - at).TotalSeconds);
    }
}
