using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

/// <summary>A circle in the horizontal plane.</summary>
internal readonly record struct Disc(Enu CentreM, double RadiusM)
{
    public bool Touches(in Disc other)
    {
        double eastM = CentreM.East - other.CentreM.East, northM = CentreM.North - other.CentreM.North, reachM = RadiusM + other.RadiusM;
        return (eastM * eastM) + (northM * northM) <= reachM * reachM;
    }
}
