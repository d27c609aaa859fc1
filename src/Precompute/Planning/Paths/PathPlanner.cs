using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Plans a unicycle that follows a path: by robust trajectory tracking, or, with no tube, by the basic method.</summary>
internal static class PathPlanner
{
    /// <summary>The path that leaves latest, keeps its tube clear at every instant, and ends with the tube inside the goal in time.</summary>
    /// <exception cref="Core.RefusalException">No path was found. The message names what is in the way, and the remedy.</exception>
    public static ArcPath Plan(Surroundings around, UnicycleLimits limits, double radiusM, long mostBytes, CancellationToken cancellation)
    {
        var course = new Course(around, limits, radiusM);
        if (course.Aim.RadiusM <= 0)
        {
            throw around.Refuse("its goal is smaller than its tube. Raise the goal's radiusM.");
        }

        var walls = new Walls(course);
        var map = new RouteMap(course, walls, cancellation);
        var empty = new Sky(course, walls, new Timetable(course, [], 1));
        Draft route = new PathSearch(empty, map, cancellation).Find(0, double.PositiveInfinity, (int)Math.Min(100_000, mostBytes / PathSearch.BytesPerPose))
            ?? throw around.Refuse("no path leads to its goal. Move the start or the goal.");
        Sky sky = empty with { Traffic = new Timetable(course, around.Hazards, route.DurationS / 64) };
        var search = new PathSearch(sky, map, cancellation);
        for (double flightS = route.DurationS; flightS < 1000 * route.DurationS && course.LatestS - flightS >= course.EarliestS; flightS *= 1.015)
        {
            Draft slid = route with { StartS = course.LatestS - flightS };
            if ((sky.Accepts(slid) ? slid : search.Find(slid.StartS, course.LatestS, 2000)) is { } found)
            {
                return new ArcPath(found.StartS, course.Start, found.Legs);
            }
        }

        throw around.Refuse($"{search.Blocker ?? "departAfterS"} leaves no way to arrive in time. Lower departAfterS or raise arriveByS.");
    }
}
