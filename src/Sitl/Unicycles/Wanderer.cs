using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Unicycles;

internal enum Style
{
    /// <summary>At the nearest other vehicle.</summary>
    HuntVehicle,

    /// <summary>At the nearest zone, or edge of the area.</summary>
    HuntBorder,

    /// <summary>The hardest turn, always to the same side.</summary>
    Circle,

    /// <summary>As slowly as it can, and away from the goal.</summary>
    Dawdle,

    /// <summary>At the goal, as fast as it can.</summary>
    Race,
    Random,
}

/// <summary>A pilot who uses all the freedom that a least restrictive law leaves, and has no care for anyone.</summary>
/// <param name="style">Null takes them in seeded turns.</param>
internal sealed class Wanderer(PlannedUnicycle planned, Style? style, Prey prey, Noise noise)
{
    private static readonly Style[] Styles = Enum.GetValues<Style>();

    private readonly UnicycleLimits _limits = planned.Task.Profile.Limits;
    private readonly Pace _pace = new(planned, noise);
    private readonly double _side = Math.CopySign(1, noise.Between(-1, 1));
    private Style _style = style ?? default;
    private Steering _whim;

    public Steering Choose(double timeS, double holdS, Pose pose)
    {
        if (_pace.IsDue(timeS))
        {
            _style = style ?? noise.Pick(Styles);
            _whim = new Steering(Draw(_limits.MinSpeedMps, _limits.MaxSpeedMps), Draw(-_limits.TurnRateRadS, _limits.TurnRateRadS));
        }

        return _style switch
        {
            Style.HuntVehicle => Towards(prey.ToVehicleM(timeS, pose), _limits.MaxSpeedMps),
            Style.HuntBorder => Towards(prey.ToBorderM(pose), _limits.MaxSpeedMps),
            Style.Circle => _whim with { TurnRateRadS = _side * _limits.TurnRateRadS },
            Style.Dawdle => Towards(-prey.ToGoalM(pose), _limits.MinSpeedMps),
            Style.Race => Towards(prey.ToGoalM(pose), _limits.MaxSpeedMps),
            _ => _whim,
        };

        Steering Towards(Enu way, double speedMps)
        {
            double turnRad = Math.IEEERemainder(Math.Atan2(way.North, way.East) - pose.AngleRad, Math.Tau);
            return new Steering(speedMps, Math.Clamp(turnRad / holdS, -_limits.TurnRateRadS, _limits.TurnRateRadS));
        }
    }

    /// <summary>Half of the draws are at one limit or the other.</summary>
    private double Draw(double low, double high) => double.Lerp(low, high, Math.Clamp(noise.Between(-0.5, 1.5), 0, 1));
}
