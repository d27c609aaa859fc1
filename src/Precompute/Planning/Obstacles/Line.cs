using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>A straight line between two places, seen from above. It may have no length.</summary>
internal readonly struct Line(Enu fromM, Enu toM)
{
    private readonly double _east = fromM.East;
    private readonly double _north = fromM.North;
    private readonly double _alongEast = toM.East - fromM.East;
    private readonly double _alongNorth = toM.North - fromM.North;

    public Enu FromM => new(_east, _north);

    public Enu ToM => At(1);

    private double LengthM2 => (_alongEast * _alongEast) + (_alongNorth * _alongNorth);

    public Enu At(double share) => new(_east + (share * _alongEast), _north + (share * _alongNorth));

    /// <summary>How far along it the point nearest to this one is, from 0 to 1.</summary>
    public double Share(Enu pointM)
    {
        double along = ((pointM.East - _east) * _alongEast) + ((pointM.North - _north) * _alongNorth), lengthM2 = LengthM2;
        if (along <= 0)
        {
            return 0;
        }

        return along >= lengthM2 ? 1 : along / lengthM2;
    }

    public double DistanceM(Enu pointM) => (pointM - At(Share(pointM))).HorizontalLength;

    public double DistanceM(in Line other) => LengthM2 == 0 ? other.DistanceM(FromM) : other.DistanceM(At(Share(other)));

    /// <summary>How far along it the point nearest to the other line is.</summary>
    public double Share(in Line other)
    {
        // The distance is convex along the other line, so its best place is where the two would cross, or the end nearest to that.
        double turn = (_alongEast * other._alongNorth) - (_alongNorth * other._alongEast);
        double reach = ((other._east - _east) * other._alongNorth) - ((other._north - _north) * other._alongEast);
        double share = turn == 0 ? 0 : Math.Clamp(reach / turn, 0, 1);
        return Share(other.At(other.Share(At(share))));
    }
}
