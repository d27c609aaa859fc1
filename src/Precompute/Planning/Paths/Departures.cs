using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Finds the latest departure among other traffic, given the quickest route through an empty sky.</summary>
internal sealed class Departures(Sky sky, RouteMap map, Draft route, CancellationToken cancellation)
{
    /// <summary>Departures that are searched from are this share of the flight apart, unless that makes too many.</summary>
    private const double Spacing = 0.015;

    private const int MostSearches = 48;

    private readonly Course _course = sky.Course;
    private readonly Refiner _refiner = new(sky, cancellation);
    private readonly PathSearch _search = new(sky, map, cancellation);
    private Draft? _best;

    /// <summary>Null if there is none. It may be earlier than the task allows.</summary>
    /// <param name="mostPoses">For a search that would otherwise end in a refusal.</param>
    public Draft? Latest(double firstS, int mostPoses)
    {
        Draft onTime = route.EndingAt(_course.LatestS);
        if (sky.Accepts(onTime))
        {
            return onTime;
        }

        Keep(Slide(sky, route, firstS, cancellation));
        double closesS = GoalOpenS(_course.LatestS, firstS);
        if (double.IsNaN(closesS))
        {
            return _best;
        }

        Keep(_refiner.Repair(route.EndingAt(closesS)));
        Scan(closesS, firstS, MostSearches, Math.Min(mostPoses, 20 * PathSearch.UsualPoses));
        if (_best is null || _best.StartS < _course.EarliestS)
        {
            Scan(closesS, Math.Max(firstS, _course.EarliestS), 6, mostPoses);
        }

        return _best;
    }

    /// <summary>The route unchanged, as late as it is clear. Null if it never is.</summary>
    public static Draft? Slide(Sky sky, Draft route, double firstS, CancellationToken cancellation)
    {
        Course course = sky.Course;
        double leastStepS = Math.Max(route.DurationS / 1000, course.SizeM / course.Limits.MaxSpeedMps / 8);
        double blockedS = route.EndingAt(course.LatestS).StartS, clearS = blockedS;
        while (!sky.Accepts(route with { StartS = clearS }))
        {
            cancellation.ThrowIfCancellationRequested();
            if (clearS <= firstS)
            {
                return null;
            }

            (blockedS, clearS) = (clearS, Math.Max(firstS, clearS - Math.Max(leastStepS, (course.LatestS - clearS) / 500)));
        }

        for (int halving = 0; halving < 10 && blockedS > clearS; halving++)
        {
            double middleS = (blockedS + clearS) / 2;
            (blockedS, clearS) = sky.Accepts(route with { StartS = middleS }) ? (blockedS, middleS) : (middleS, clearS);
        }

        return route with { StartS = clearS };
    }

    /// <summary>Before anything first appears or leaves, one departure is like another. This leaves time for a long way round.</summary>
    public static double FirstWorthTryingS(Sky sky, Draft route) =>
        sky.Traffic.Hazards.SelectMany(hazard => (double[])[hazard.FromS, hazard.UntilS])
            .Where(double.IsFinite).Append(sky.Course.LatestS).Min()
        - (4 * (route.DurationS + (Math.Tau / sky.Course.Limits.TurnRateRadS)));

    /// <summary>Searches from ever earlier departures, until one has a path or is no later than the best. Then halves the gap.</summary>
    /// <param name="allPoses">Shared among the searches, though each gets at least the usual number.</param>
    private void Scan(double closesS, double firstS, int searches, int allPoses)
    {
        double lastS = closesS - route.DurationS, fromS = Math.Max(firstS, _best?.StartS ?? firstS);
        double range = Math.Log((_course.LatestS - fromS) / (_course.LatestS - lastS));
        double ratio = Math.Max(1 + Spacing, Math.Exp(range / searches));
        int poses = Math.Max(PathSearch.UsualPoses, (int)(allPoses / Math.Max(4, range / Math.Log(ratio))));
        double failedS = lastS;
        bool Finds(double startS)
        {
            double opensS = GoalOpenS(startS + route.DurationS, closesS);
            if (_search.Find(startS, double.IsNaN(opensS) ? closesS : opensS, closesS, poses) is { } found && sky.Accepts(found))
            {
                Keep(found);
                return true;
            }

            failedS = startS;
            return false;
        }

        while (failedS > fromS)
        {
            double startS = Math.Max(fromS, _course.LatestS - (ratio * (_course.LatestS - failedS)));
            if (startS <= _best?.StartS || Finds(startS))
            {
                break;
            }
        }

        while (_best is { } best && best.StartS >= fromS && failedS - best.StartS > Spacing * (_course.LatestS - best.StartS))
        {
            Finds((failedS + best.StartS) / 2);
        }
    }

    private void Keep(Draft? draft)
    {
        Draft? improved = draft is null ? null : _refiner.Improve(draft);
        _best = _best is null || improved?.StartS > _best.StartS ? improved : _best;
    }

    /// <summary>About the first time, from one towards another, at which hazards leave a way into the goal. NaN if none.</summary>
    private double GoalOpenS(double fromS, double towardsS)
    {
        double slackM = _course.Aim.RadiusM * RouteMap.StepRad, way = Math.Sign(towardsS - fromS);
        bool Open(Enu pointM, double timeS) => !sky.Traffic.Near(new(pointM.East, pointM.North, 0), timeS, default, 0)
            .Any(near => sky.Traffic.RoomM(near.Hazard, pointM, timeS) < -slackM);
        for (double timeS = fromS, beforeS = fromS; (towardsS - beforeS) * way > 0;)
        {
            if (map.Rim.Any(point => Open(point.AtM, timeS)))
            {
                return beforeS;
            }

            double stepS = Math.Max(route.DurationS, Math.Abs(timeS - fromS)) / 200;
            (beforeS, timeS) = (timeS, timeS + (way * stepS));
        }

        return double.NaN;
    }
}
