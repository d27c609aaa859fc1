using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.Plans.Geometry;

/// <summary>
/// A moving polygon at one instant, with the speed of each edge. A sum of its edges with positive weights bounds the polygon at
/// every time, so each distance found from such sums is a lower bound. It is exact if the slice is <see cref="Tight"/>.
/// The default is a point at rest at the origin.
/// </summary>
internal struct Slice
{
    private const int Sides = Outline.Sides;

    private static readonly double Cos = double.CosPi(2.0 / Sides), Sin = double.SinPi(2.0 / Sides);

    /// <summary>Every way to make an edge's normal: itself, or a sum of one some steps before it and one some steps after.</summary>
    private static readonly Blend[] Blends =
    [
        new(0, 0, 1, 0),
        .. from before in Enumerable.Range(1, Sides / 2)
           from after in Enumerable.Range(1, Sides / 2)
           where before + after < Sides / 2
           let sin = double.SinPi(2.0 * (before + after) / Sides)
           select new Blend(before, after, double.SinPi(2.0 * after / Sides) / sin, double.SinPi(2.0 * before / Sides) / sin),
    ];

    private Outline _reachM, _rateMps;

    public Slice(in MovingOutline outline, double share, double durationS)
    {
        for (int side = 0; side < Sides; side++)
        {
            double changeM = outline.Until[side] - outline.From[side];
            (_reachM[side], _rateMps[side]) = (outline.From[side] + (share * changeM), changeM / durationS);
        }
    }

    /// <summary>The shares of its span between which a polygon holds any point. The first is the greater if it never does.</summary>
    public static (double From, double Until) Life(in MovingOutline outline)
    {
        double first = 0, last = 1;
        for (int side = 0; side < Sides; side++)
        {
            foreach (Blend blend in Blends)
            {
                // A polygon is empty just when one of these widths is negative. Rounding must not empty a point or a line.
                double fromM = blend.Of(outline.From, side) + outline.From[Opposite(side)] + Approach.PrecisionM;
                double untilM = blend.Of(outline.Until, side) + outline.Until[Opposite(side)] + Approach.PrecisionM;
                if (fromM < 0)
                {
                    first = Math.Max(first, untilM < 0 ? 2 : fromM / (fromM - untilM));
                }
                else if (untilM < 0)
                {
                    last = Math.Min(last, fromM / (fromM - untilM));
                }
            }
        }

        return (first, last);
    }

    /// <summary>All differences between a point of the first and a point of the second. It is tight if both are.</summary>
    public static Slice operator -(in Slice a, in Slice b)
    {
        Slice difference = a;
        for (int side = 0; side < Sides; side++)
        {
            difference._reachM[side] += b._reachM[Opposite(side)];
            difference._rateMps[side] += b._rateMps[Opposite(side)];
        }

        return difference;
    }

    /// <summary>The same polygon, which must not be empty, with every edge moved in until it touches.</summary>
    public readonly Slice Tight()
    {
        Slice tight = this;
        for (int side = 0; side < Sides; side++)
        {
            foreach (Blend blend in Blends)
            {
                if (blend.Of(_reachM, side) is var reachM && reachM < tight._reachM[side])
                {
                    (tight._reachM[side], tight._rateMps[side]) = (reachM, blend.Of(_rateMps, side));
                }
            }
        }

        return tight;
    }

    /// <summary>The mean of a tight slice's corners, which is inside it.</summary>
    public readonly Enu CentreM()
    {
        Enu sumM = default;
        for (int side = 0; side < Sides; side++)
        {
            sumM += _reachM[side] * Outline.Normal(side);
        }

        return 2.0 / Sides * sumM;
    }

    /// <summary>The horizontal vector from the nearest point to this one, zero inside, and how fast the polygon grows along it.</summary>
    public readonly (Enu OffsetM, double GrowthMps) Towards(Enu pointM)
    {
        Outline beyondM = default;
        int side = 0;
        for (int i = 0; i < Sides; i++)
        {
            beyondM[i] = Outline.Normal(i).Dot(pointM) - _reachM[i];
            side = beyondM[i] > beyondM[side] ? i : side;
        }

        if (beyondM[side] <= 0)
        {
            return default;
        }

        // The nearest point is on the edge that the point is furthest beyond, or is the corner that it shares with a neighbour.
        int next = Wrap(beyondM[Wrap(side + 1)] > beyondM[Wrap(side - 1)] ? side + 1 : side - 1);
        double nextM = Math.Max(0, (beyondM[next] - (Cos * beyondM[side])) / (Sin * Sin)), sideM = beyondM[side] - (Cos * nextM);
        Enu offsetM = (sideM * Outline.Normal(side)) + (nextM * Outline.Normal(next));
        return (offsetM, ((sideM * _rateMps[side]) + (nextM * _rateMps[next])) / offsetM.Length);
    }

    /// <summary>The widest gap to a wall along any normal of either, and how fast it shrinks. If tight, zero means contact.</summary>
    public readonly (double GapM, double GrowthMps) Towards(in Wall wall)
    {
        (double GapM, double GrowthMps) widest = default;
        Enu along = (wall.ToM - wall.FromM).Horizontal;
        along = along.Length > 0 ? along / along.Length : default;
        for (int side = 0; side < Sides; side++)
        {
            int next = Wrap(side + 1);
            Enu normal = Outline.Normal(side), nextNormal = Outline.Normal(next);
            Widen(normal, _reachM[side], _rateMps[side], wall);

            // The wall's own two normals each lie between two of the polygon's.
            double mine = nextNormal.Dot(along) / Sin, theirs = -normal.Dot(along) / Sin;
            if (mine * theirs > 0)
            {
                (mine, theirs) = (Math.Abs(mine), Math.Abs(theirs));
                Widen(
                    (mine * normal) + (theirs * nextNormal),
                    (mine * _reachM[side]) + (theirs * _reachM[next]),
                    (mine * _rateMps[side]) + (theirs * _rateMps[next]),
                    wall);
            }
        }

        return widest;

        void Widen(Enu normal, double reachM, double rateMps, in Wall wall)
        {
            double gapM = Math.Min(normal.Dot(wall.FromM), normal.Dot(wall.ToM)) - reachM;
            widest = gapM > widest.GapM ? (gapM, rateMps) : widest;
        }
    }

    /// <summary>How long a point is sure to stay inside, but for rounding. Zero if it is beyond the allowance now.</summary>
    /// <param name="motion">Its acceleration must keep its size.</param>
    public readonly double HoldsForS(in Motion motion, double allowanceM)
    {
        double leastS = double.PositiveInfinity, accelMps2 = motion.AccelMps2.Length;
        for (int side = 0; side < Sides; side++)
        {
            double roomM = _reachM[side] - Outline.Normal(side).Dot(motion.PositionM) + allowanceM;
            if (!(roomM >= 0))
            {
                return 0;
            }

            // The room that is left even at the allowance keeps the steps from shrinking to nothing.
            roomM += Approach.PrecisionM;
            double outMps = Outline.Normal(side).Dot(motion.VelocityMps) - _rateMps[side];
            leastS = Math.Min(leastS, 2 * roomM / (outMps + Math.Sqrt((outMps * outMps) + (2 * accelMps2 * roomM))));
        }

        return leastS;
    }

    private static int Wrap(int side) => (int)((uint)(side + Sides) % Sides);

    private static int Opposite(int side) => Wrap(side + (Sides / 2));

    private readonly record struct Blend(int Before, int After, double BeforeWeight, double AfterWeight)
    {
        public double Of(in Outline outline, int side) =>
            (BeforeWeight * outline[Wrap(side - Before)]) + (AfterWeight * outline[Wrap(side + After)]);
    }
}
