using SafePath.Core.Frames;

namespace SafePath.Sitl.Judging;

internal static class Segment
{
    /// <summary>Where the line from one point to another is nearest to zero: 0 at the first, 1 at the second.</summary>
    public static double NearestShare(Enu from, Enu to)
    {
        Enu along = to - from;
        return along == default ? 0 : Math.Clamp(-from.Dot(along) / along.Dot(along), 0, 1);
    }

    /// <summary>Positive if the point is to the left of the line, seen from above.</summary>
    public static double Side(Enu from, Enu to, Enu point) =>
        ((to.East - from.East) * (point.North - from.North)) - ((to.North - from.North) * (point.East - from.East));
}
