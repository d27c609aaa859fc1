using SafePath.Core.Frames;
using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>What the position loop is to follow, in the estimator's frame. The vectors are horizontal.</summary>
internal readonly record struct Setpoint(
    Enu? PositionM = null,
    Enu? VelocityMps = null,
    Enu? AccelerationMps2 = null,
    double? HeightM = null,
    double? ClimbMps = null,
    double? ClimbMps2 = null,
    double? YawRad = null)
{
    public static Setpoint Brake => new(VelocityMps: default(Enu), ClimbMps: 0);

    /// <summary>Whether PX4 takes the message as proof of life. It may do so and still find nothing that it can fly.</summary>
    public static bool TryAccept(in SetPositionTargetLocalNed message, out Setpoint? flyable)
    {
        var ignore = message.Ignore;
        var (anyGiven, paired) = (false, true);
        double? Field(float value, SetpointFields field)
        {
            var given = (ignore & field) == 0 && float.IsFinite(value);
            anyGiven |= given && field != SetpointFields.Yaw;
            return given ? value : null;
        }

        Enu? Pair(double? east, double? north)
        {
            paired &= east.HasValue == north.HasValue;
            return east is { } e && north is { } n ? new Enu(e, n) : null;
        }

        var s = new Setpoint(
            Pair(Field(message.EastM, SetpointFields.East), Field(message.NorthM, SetpointFields.North)),
            Pair(Field(message.EastMps, SetpointFields.EastVelocity), Field(message.NorthMps, SetpointFields.NorthVelocity)),
            Pair(Field(message.EastMps2, SetpointFields.EastAcceleration), Field(message.NorthMps2, SetpointFields.NorthAcceleration)),
            -Field(message.DownM, SetpointFields.Down),
            -Field(message.DownMps, SetpointFields.DownVelocity),
            -Field(message.DownMps2, SetpointFields.DownAcceleration),
            Field(message.YawRad, SetpointFields.Yaw));
        var covered = (s.PositionM ?? s.VelocityMps ?? s.AccelerationMps2).HasValue && (s.HeightM ?? s.ClimbMps ?? s.ClimbMps2).HasValue;
        flyable = paired && covered ? s : null;
        var isForce = (ignore & SetpointFields.Force) != 0 && (s.AccelerationMps2.HasValue || s.ClimbMps2.HasValue);
        return anyGiven && !isForce && message.CoordinateFrame == MavFrame.LocalNed;
    }
}
