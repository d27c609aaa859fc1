using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>
/// An upright cylinder around the origin. Two cylinders are as far apart as the vector between their centres is
/// from one cylinder with the sum of their radii and half-heights.
/// </summary>
internal readonly record struct Cylinder(double RadiusM, double HalfHeightM)
{
    public static Cylinder operator +(Cylinder a, Cylinder b) => new(a.RadiusM + b.RadiusM, a.HalfHeightM + b.HalfHeightM);

    /// <summary>The vector from the nearest point to this one: zero inside.</summary>
    public Enu OffsetM(Enu pointM)
    {
        double axisM = pointM.HorizontalLength;
        double share = axisM <= RadiusM ? 0 : 1 - (RadiusM / axisM);
        return new Enu(share * pointM.East, share * pointM.North, pointM.Up - Math.Clamp(pointM.Up, -HalfHeightM, HalfHeightM));
    }
}

/// <summary>A polygon's edge, at every height.</summary>
internal readonly record struct Wall(Enu FromM, Enu ToM)
{
    public Box Bounds { get; } = Box.Around(FromM).With(ToM);

    /// <summary>The vector from the nearest point to this one.</summary>
    public Enu OffsetM(Enu pointM) => OffsetM(pointM, FromM, ToM);

    /// <summary>Zero if the two cross.</summary>
    public double DistanceM(in Wall other) => Parts(other) && other.Parts(this) ? 0 : Math.Min(ToEndsM(other), other.ToEndsM(this));

    public static Enu OffsetM(Enu pointM, Enu fromM, Enu toM)
    {
        Enu alongM = (toM - fromM).Horizontal, awayM = (pointM - fromM).Horizontal;
        double squareM2 = alongM.Dot(alongM);
        return squareM2 > 0 ? awayM - (Math.Clamp(awayM.Dot(alongM) / squareM2, 0, 1) * alongM) : awayM;
    }

    private double ToEndsM(in Wall other) => Math.Min(OffsetM(other.FromM).Length, OffsetM(other.ToM).Length);

    /// <summary>Whether the other's ends are on opposite sides of this one's line.</summary>
    private bool Parts(in Wall other)
    {
        var left = new Enu(FromM.North - ToM.North, ToM.East - FromM.East);
        return left.Dot(other.FromM - FromM) * left.Dot(other.ToM - FromM) < 0;
    }
}
