using System.Runtime.CompilerServices;
using SafePath.Core.Frames;

namespace SafePath.Core.Unicycles;

/// <summary>
/// A convex polygon whose edges face sixteen fixed ways: the points p with Normal(i) · p at most this[i], in metres.
/// An edge need not touch the polygon.
/// </summary>
[InlineArray(Sides)]
internal struct Outline
{
    public const int Sides = 16;

    private static readonly Enu[] Normals =
        [.. Enumerable.Range(0, Sides).Select(side => new Enu(double.CosPi(2.0 * side / Sides), double.SinPi(2.0 * side / Sides)))];

    private double _reachM;

    /// <summary>Side 0 faces east, and they go round anticlockwise.</summary>
    public static Enu Normal(int side) => Normals[side];

    public static Outline Around(Enu centreM, double radiusM)
    {
        Outline outline = default;
        for (int side = 0; side < Sides; side++)
        {
            outline[side] = Normals[side].Dot(centreM) + radiusM;
        }

        return outline;
    }

    /// <summary>Where a side's line meets the next one's.</summary>
    public static Enu Corner(int side, double reachM, double nextReachM)
    {
        var (normal, next) = (Normals[side], Normals[(side + 1) % Sides]);
        return new Enu((reachM * next.North) - (nextReachM * normal.North), (nextReachM * normal.East) - (reachM * next.East))
            / Normals[1].North;
    }

    /// <summary>The least outline that has no edge nearer than either's.</summary>
    public readonly Outline With(in Outline other)
    {
        Outline both = this;
        for (int side = 0; side < Sides; side++)
        {
            both[side] = Math.Max(both[side], other[side]);
        }

        return both;
    }

    public readonly Outline Grown(double byM)
    {
        Outline grown = this;
        foreach (ref double reachM in (Span<double>)grown)
        {
            reachM += byM;
        }

        return grown;
    }

    /// <summary>How far the point is beyond the edge that it is furthest beyond: negative inside, and never above the distance.</summary>
    public readonly double BeyondM(Enu pointM)
    {
        double mostM = double.NegativeInfinity;
        for (int side = 0; side < Sides; side++)
        {
            mostM = Math.Max(mostM, Normals[side].Dot(pointM) - this[side]);
        }

        return mostM;
    }
}
