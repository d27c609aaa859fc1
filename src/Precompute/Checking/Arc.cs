using SafePath.Core.Frames;

namespace SafePath.Precompute.Checking;

/// <summary>Motion at constant jerk between two times, with its state at the first.</summary>
internal readonly record struct Arc(double FromS, double UntilS, Enu PositionM, Enu VelocityMps, Enu AccelMps2, Enu JerkMps3)
{
    public double DurationS => UntilS - FromS;

    /// <summary>A cubic stays inside the hull of its four Bézier points.</summary>
    public Box Bounds()
    {
        double s = DurationS;
        return Box.Around(PositionM)
            .With(PositionM + (s / 3 * VelocityMps))
            .With(PositionM + (2 * s / 3 * VelocityMps) + (s * s / 6 * AccelMps2))
            .With(Part(UntilS, UntilS).PositionM);
    }

    public Arc Part(double fromS, double untilS)
    {
        double s = fromS - FromS;
        return new Arc(
            fromS,
            untilS,
            PositionM + (s * (VelocityMps + (s / 2 * (AccelMps2 + (s / 3 * JerkMps3))))),
            VelocityMps + (s * (AccelMps2 + (s / 2 * JerkMps3))),
            AccelMps2 + (s * JerkMps3),
            JerkMps3);
    }

    /// <summary>This motion as seen from the other, over the time they share.</summary>
    public Arc RelativeTo(in Arc other)
    {
        double fromS = Math.Max(FromS, other.FromS), untilS = Math.Min(UntilS, other.UntilS);
        Arc a = Part(fromS, untilS), b = other.Part(fromS, untilS);
        return new Arc(
            fromS, untilS, a.PositionM - b.PositionM, a.VelocityMps - b.VelocityMps, a.AccelMps2 - b.AccelMps2, a.JerkMps3 - b.JerkMps3);
    }
}
