using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Closed forms for arcs and lines.</summary>
internal static class Manoeuvres
{
    /// <summary>The angle from the heading to a point, positive to the left.</summary>
    public static double BearingRad(Pose pose, Enu pointM)
    {
        Enu forward = pose.Forward, offset = pointM - pose.PositionM;
        return Math.Atan2(Wall.Cross(forward, offset), forward.Dot(offset));
    }

    /// <summary>How long a turn must last to face a point. Null if the point is inside its circle.</summary>
    public static double? FacingS(Pose pose, Steering turn, Enu pointM)
    {
        var (radiusM, ahead, inward) = FromCentre(pose, turn, pointM);
        double tangentM2 = (ahead * ahead) + (inward * inward) - (radiusM * radiusM);
        return tangentM2 < 0 ? null : TurnS(Math.Atan2(inward, ahead) + Math.Atan2(radiusM, Math.Sqrt(tangentM2)), turn);
    }

    /// <summary>How long a command must be held to enter a disc. Infinite if it never does.</summary>
    public static double EntryS(Pose pose, Steering steering, Disc disc)
    {
        Enu offset = disc.CentreM - pose.PositionM;
        if (steering.SpeedMps == 0)
        {
            return double.PositiveInfinity;
        }

        if (steering.TurnRateRadS == 0)
        {
            double aheadM = pose.Forward.Dot(offset), asideM = Wall.Cross(pose.Forward, offset);
            double halfChordM2 = (disc.RadiusM * disc.RadiusM) - (asideM * asideM);
            return aheadM < 0 || halfChordM2 < 0
                ? double.PositiveInfinity
                : Math.Max(0, aheadM - Math.Sqrt(halfChordM2)) / steering.SpeedMps;
        }

        var (radiusM, ahead, inward) = FromCentre(pose, steering, disc.CentreM);
        double apartM = double.Hypot(ahead, inward), missM = apartM - radiusM;
        double sine2 = ((disc.RadiusM * disc.RadiusM) - (missM * missM)) / (4 * apartM * radiusM);
        return sine2 is >= 0 and <= 1
            ? TurnS(Math.Atan2(ahead, -inward) - (2 * Math.Asin(Math.Sqrt(sine2))), steering)
            : double.PositiveInfinity;
    }

    /// <summary>The quickest turn, line and turn from one pose to another, with both turns at one speed.</summary>
    public static Leg[] Join(Pose from, Pose to, double turningMps, UnicycleLimits limits)
    {
        double radiusM = turningMps / limits.TurnRateRadS;
        Enu Centre(Pose pose, int side) => pose.PositionM + (side * radiusM * new Enu(-pose.Forward.North, pose.Forward.East));
        Leg Turn(int side, double angleRad)
        {
            var turn = new Steering(turningMps, side * limits.TurnRateRadS);
            return new Leg(TurnS(Math.IEEERemainder(side * angleRad, Math.Tau), turn), turn);
        }

        Leg[]? Via(int first, int last)
        {
            Enu apart = Centre(to, last) - Centre(from, first);
            double asideM = (first - last) * radiusM, lineM = Math.Sqrt(apart.Dot(apart) - (asideM * asideM));
            double angleRad = Math.Atan2(apart.North, apart.East) + Math.Atan2(asideM, lineM);
            var line = new Leg(lineM / limits.MaxSpeedMps, new Steering(limits.MaxSpeedMps, 0));
            return double.IsNaN(lineM) ? null : [Turn(first, angleRad - from.AngleRad), line, Turn(last, to.AngleRad - angleRad)];
        }

        return new[] { Via(1, 1), Via(1, -1), Via(-1, 1), Via(-1, -1) }.OfType<Leg[]>().MinBy(legs => legs.Sum(leg => leg.DurationS))!;
    }

    /// <summary>
    /// The least time in which to get a distance along a bearing: turn towards it at the full rate, slowly while still
    /// facing away and then at full speed.
    /// </summary>
    public static double AdvanceS(UnicycleLimits limits, double bearingRad, double distanceM)
    {
        double angleRad = Math.Abs(bearingRad), sine = Math.Sin(angleRad);
        double radii = distanceM * limits.TurnRateRadS / limits.MaxSpeedMps;
        double gained = angleRad <= Math.PI / 2 ? sine : 1 - (limits.MinSpeedMps / limits.MaxSpeedMps * (1 - sine));
        return (angleRad + (radii >= gained ? radii - gained : -Math.Asin(gained - radii))) / limits.TurnRateRadS;
    }

    /// <summary>A point as seen from the centre of a turn: along the heading, and towards the side of the turn.</summary>
    private static (double RadiusM, double AheadM, double InwardM) FromCentre(Pose pose, Steering turn, Enu pointM)
    {
        Enu forward = pose.Forward, offset = pointM - pose.PositionM;
        double radiusM = turn.SpeedMps / Math.Abs(turn.TurnRateRadS);
        return (radiusM, forward.Dot(offset), (Math.Sign(turn.TurnRateRadS) * Wall.Cross(forward, offset)) - radiusM);
    }

    /// <summary>An angle that rounding has left just below zero is no turn, not a whole circle.</summary>
    private static double TurnS(double angleRad, Steering turn) =>
        (angleRad < -1e-9 ? angleRad + Math.Tau : angleRad < 1e-9 ? 0 : angleRad) / Math.Abs(turn.TurnRateRadS);
}
