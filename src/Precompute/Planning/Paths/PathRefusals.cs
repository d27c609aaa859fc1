using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>Why a vehicle has no path, and what its user can do about it.</summary>
internal sealed class PathRefusals(Course course)
{
    private const string Reorder = "list this vehicle before the other, or fly them at different heights.";

    private readonly Surroundings _around = course.Around;

    private string Subject => course.RadiusM > 0 ? $"its tube, of radius {AtLeast(course.RadiusM)} m," : "it";

    private string Turning => $"Its tightest turn has a radius of {AtLeast(course.Limits.MinSpeedMps / course.Limits.TurnRateRadS)} m.";

    /// <summary>Refuses a goal or a start that no search could help.</summary>
    public void RequireEnds()
    {
        if (course.Goal.RadiusM < 2 * course.MarginM)
        {
            throw _around.Refuse($"its goal's radiusM of {_around.Task.GoalRadiusM} is too small for {Subject} to end inside. " +
                $"A radiusM of {AtLeast((1.001 * course.RadiusM) + (2 * course.MarginM))} would do.");
        }

        var (name, roomM) = Nearest(course.Start.PositionM);
        if (roomM < course.MarginM)
        {
            double clearanceM = roomM + course.RadiusM;
            throw _around.Refuse(
                (clearanceM < 0
                    ? $"its start is {AtLeast(-clearanceM)} m on the wrong side of {name}. "
                    : $"its start is {clearanceM:G3} m from {name}, and {Subject} needs more. ") +
                $"Move the start at least {AtLeast(course.MarginM - roomM)} m clear.");
        }
    }

    public RefusalException TooLarge(int corners, long neededBytes, long mostBytes) => _around.Refuse(
        $"searching among {corners} corners needs about {Math.Ceiling(neededBytes / 1e6)} MB of memory, and {mostBytes / 1e6:0.#} MB " +
        "is allowed. Give the area and the keep-out zones fewer corners, or leave out zones that are far from every route.");

    public RefusalException NoRoute(Walls walls, RouteMap map)
    {
        if (!map.Rim.Any(point => Nearest(point.AtM).RoomM > 0))
        {
            return _around.Refuse($"{Nearest(course.Goal.CentreM).Name} leaves no place in its goal for {Subject} to end. " +
                "Move the goal or raise its radiusM.");
        }

        string name = walls.Between(course.Start.PositionM, course.Goal.CentreM, 1) ?? Nearest(course.Goal.CentreM).Name;
        return _around.Refuse($"its goal is walled off from its start: {name} is in the way, and {Subject} fits through no gap. " +
            $"Open a gap wider than {AtLeast(2 * (course.RadiusM + course.MarginM))} m, or move the start or the goal.");
    }

    public RefusalException NoTurn(Walls walls, PathSearch search)
    {
        var (slowMps, _, rateRadS) = course.Limits;
        string? Hit(int side, double angleRad) =>
            walls.Blocker(course.Start, new Leg(angleRad / rateRadS, new Steering(slowMps, side * rateRadS)));
        if (Hit(0, 2) is { } ahead && Hit(1, Math.PI) is not null && Hit(-1, Math.PI) is not null)
        {
            return _around.Refuse(
                $"it starts heading into {ahead} with no room to turn away. {Turning} Change headingDeg, or move the start back.");
        }

        string name = search.Blocker ?? Nearest(course.Goal.CentreM).Name;
        return _around.Refuse($"the search found no way past {name} with turns that it can fly. {Turning} " +
            "Widen the way, change headingDeg, move the goal, or allow a lower speed or a higher turn rate.");
    }

    /// <summary>Names a hazard that the route meets however early it is flown.</summary>
    public RefusalException NeverClear(Sky sky, Draft route, double firstS)
    {
        string? early = sky.Blocker(route with { StartS = firstS }), late = sky.Blocker(route.EndingAt(course.LatestS));
        string also = late is null || late == early ? "" : $", and later {late} is";
        return _around.Refuse($"{early} is in its way however early it leaves{also}, and the search found no way round that arrives " +
            $"by {_around.Task.ArriveByS}. Raise arriveByS, move the start or the goal, or fly them at different heights.");
    }

    public RefusalException TooLate(Sky sky, Draft route, Draft latest)
    {
        Draft onTime = route.EndingAt(course.LatestS);
        string lateS = AtLeast(course.EarliestS - latest.StartS);
        string reason = $"its departAfterS of {course.EarliestS} is {lateS} s too late to arrive by {_around.Task.ArriveByS}";
        return _around.Refuse(onTime.StartS >= course.EarliestS && sky.Blocker(onTime) is { } name
            ? $"{reason}, because {name} is in the way. Lower departAfterS, {Reorder}"
            : $"{reason}: even with no other vehicle in the way, the flight takes {AtLeast(route.DurationS)} s. " +
                "Lower departAfterS or raise arriveByS.");
    }

    /// <summary>Rounded up to three digits, so that the figure is enough at any scale.</summary>
    private static string AtLeast(double value)
    {
        double unit = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) : 1;
        return $"{Math.Ceiling((value / unit) - 1e-9) * unit:0.############}";
    }

    private (string Name, double RoomM) Nearest(Enu pointM) => _around.Barriers
        .Select(barrier => (barrier.Name, RoomM: barrier.ClearanceM(pointM) - course.RadiusM))
        .Concat(course.Posts.Select(post => (post.Name, RoomM: post.RoomM(pointM))))
        .MinBy(near => near.RoomM);
}
