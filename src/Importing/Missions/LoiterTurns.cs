using SafePath.Core.Frames;
using SafePath.Core.Scenarios;

namespace SafePath.Importing.Missions;

/// <summary>MAV_CMD_NAV_LOITER_TURNS as ArduCopter flies it. PX4 has no such mission item.</summary>
internal static class LoiterTurns
{
    private const int PointsPerTurn = 24;

    /// <summary>At the default CIRCLE_RATE of 20°/s.</summary>
    private const double TurnOnTheSpotS = 18;

    public static (List<Enu> PointsM, double HoldS) Around(Enu centreM, Enu fromM, MissionItem item, WarningList warnings)
    {
        double turns = Math.Max(item.Param(1), 0), radiusM = Math.Abs(item.Param(3));
        if (radiusM == 0)
        {
            const string Older = "Older ArduCopter circles at its CIRCLE_RADIUS instead; for a circle, give a radius.";
            warnings.Add(item.Place, $"loiter turns with no radius are flown as a hover of {TurnOnTheSpotS} s a turn. {Older}");
            return ([centreM], turns * TurnOnTheSpotS);
        }

        if (centreM.HorizontalLength + radiusM > RouteBuilder.ReachM)
        {
            throw item.Place.Refusal($"its circle reaches more than {RouteBuilder.ReachM / 1000} km from the origin, the limit.");
        }

        // The circle is joined at its nearest point, and a positive radius is clockwise.
        double joinRad = Math.Atan2(fromM.East - centreM.East, fromM.North - centreM.North);
        Enu Point(int step)
        {
            double turned = Math.Min(turns, (double)step / PointsPerTurn);
            var (sin, cos) = Math.SinCos(joinRad + Math.CopySign(Math.Tau * turned, item.Param(3)));
            return Ground.Rounded(centreM + new Enu(radiusM * sin, radiusM * cos));
        }

        warnings.Add(item.Place, $"loiter turns are flown through {PointsPerTurn} points a turn, at the route's speed.");
        int steps = (int)Math.Min(Math.Ceiling(turns * PointsPerTurn), RouteJson.MostPoints);
        return ([.. Enumerable.Range(0, steps + 1).Select(Point)], 0);
    }
}
