using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>A point's position and its derivatives at one instant.</summary>
/// <param name="SnapMps4">A bound at all times on the fourth derivative, which is horizontal.</param>
internal readonly record struct Motion(Enu PositionM, Enu VelocityMps, Enu AccelMps2, Enu JerkMps3, double SnapMps4 = 0)
{
    /// <summary>The first as seen from the second.</summary>
    public static Motion operator -(in Motion a, in Motion b) => new(
        a.PositionM - b.PositionM,
        a.VelocityMps - b.VelocityMps,
        a.AccelMps2 - b.AccelMps2,
        a.JerkMps3 - b.JerkMps3,
        a.SnapMps4 + b.SnapMps4);

    /// <summary>A convex shape lies behind the plane through its nearest point, so only motion towards that plane closes the gap.</summary>
    /// <param name="offsetM">From the shape's nearest point to this one.</param>
    /// <param name="growthMps">How fast the shape grows horizontally towards this point.</param>
    public (double DistanceM, double ClosingM) Facing(Enu offsetM, double growthMps, double withinS)
    {
        double distanceM = offsetM.Length;
        if (distanceM == 0)
        {
            return default;
        }

        Enu away = offsetM / distanceM;
        double level = away.HorizontalLength, s = withinS;
        double jerkMps3 = Math.Abs(away.Dot(JerkMps3)) + (s / 4 * level * SnapMps4);
        double accelMps2 = Math.Max(0, -away.Dot(AccelMps2)) + (s / 3 * jerkMps3);
        return (distanceM, s * (Math.Abs(away.Dot(VelocityMps) - (level * growthMps)) + (s / 2 * accelMps2)));
    }

    /// <summary>Lower bounds, within this long, on the distance from the upright axis (as east) and from the level plane (as up).</summary>
    public Enu NearestM(double withinS)
    {
        // The terms of the Taylor cubic, whose square is bounded power by power.
        double s = withinS;
        Enu first = s * VelocityMps, second = s * s / 2 * AccelMps2, third = s * s * s / 6 * JerkMps3;
        double upM = Math.Abs(PositionM.Up) - Math.Abs(first.Up) - Math.Abs(second.Up) - Math.Abs(third.Up);
        var (p, v, a, j) = (PositionM.Horizontal, first.Horizontal, second.Horizontal, third.Horizontal);
        double oddM2 = 2 * (Math.Abs(p.Dot(v)) + Math.Abs(p.Dot(j) + v.Dot(a)) + Math.Abs(a.Dot(j)));
        double evenM2 = Math.Min(0, v.Dot(v) + (2 * p.Dot(a))) + Math.Min(0, a.Dot(a) + (2 * v.Dot(j)));
        double asideM = Math.Sqrt(Math.Max(0, p.Dot(p) + evenM2 - oddM2)) - (SnapMps4 * s * s * s * s / 24);
        return new Enu(Math.Max(0, asideM), 0, Math.Max(0, upM));
    }
}

/// <summary>Motion between two times: a level turn at a constant rate and speed or, with no turn, a cubic.</summary>
internal readonly record struct Arc(double FromS, double UntilS, Motion Start, double TurnRateRadS = 0)
{
    public static Arc Standing(double fromS, double untilS, Enu atM) => new(fromS, untilS, new Motion(atM, default, default, default));

    public static Arc Turning(double fromS, double untilS, Enu positionM, Enu velocityMps, double turnRateRadS) =>
        new(fromS, untilS, InTurn(positionM, velocityMps, turnRateRadS), turnRateRadS);

    public Box Bounds()
    {
        double s = UntilS - FromS;
        var (positionM, velocityMps, accelMps2, _, _) = Start;
        Box chord = Box.Around(positionM).With(At(UntilS).PositionM);
        if (TurnRateRadS == 0)
        {
            // A cubic stays inside the hull of its four Bézier points.
            return chord.With(positionM + (s / 3 * velocityMps)).With(positionM + (2 * s / 3 * velocityMps) + (s * s / 6 * accelMps2));
        }

        double bulgeM = Math.Min(accelMps2.Length * s * s / 8, 2 * velocityMps.Length / Math.Abs(TurnRateRadS));
        return new Box(chord.LowM - new Enu(bulgeM, bulgeM), chord.HighM + new Enu(bulgeM, bulgeM));
    }

    public Motion At(double timeS)
    {
        double s = timeS - FromS;
        var (positionM, velocityMps, accelMps2, jerkMps3, _) = Start;
        if (TurnRateRadS == 0)
        {
            return new Motion(
                positionM + (s * (velocityMps + (s / 2 * (accelMps2 + (s / 3 * jerkMps3))))),
                velocityMps + (s * (accelMps2 + (s / 2 * jerkMps3))),
                accelMps2 + (s * jerkMps3),
                jerkMps3);
        }

        // The chord lies along the velocity at half time. No centre is used, since a slight turn has none within range.
        double halfRad = TurnRateRadS * s / 2;
        var (sin, cos) = Math.SinCos(halfRad);
        Enu halfwayMps = (cos * velocityMps) + (sin * Left(velocityMps));
        Enu chordM = s * (halfRad == 0 ? 1 : sin / halfRad) * halfwayMps;
        return InTurn(positionM + chordM, (cos * halfwayMps) + (sin * Left(halfwayMps)), TurnRateRadS);
    }

    private static Motion InTurn(Enu positionM, Enu velocityMps, double rateRadS) => new(
        positionM,
        velocityMps,
        rateRadS * Left(velocityMps),
        -rateRadS * rateRadS * velocityMps,
        Math.Abs(rateRadS * rateRadS * rateRadS) * velocityMps.HorizontalLength);

    private static Enu Left(Enu vector) => new(-vector.North, vector.East);
}
