using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>What a path must keep clear of, and the test in continuous time that alone accepts a path.</summary>
internal sealed record Sky(Course Course, Walls Walls, Timetable Traffic)
{
    public string? Blocker(Pose from, double startS, Leg leg) => Walls.Blocker(from, leg) ?? Traffic.Blocker(from, startS, leg)?.Name;

    /// <summary>The name of something that the tube comes too near, or null.</summary>
    public string? Blocker(Draft draft)
    {
        var (pose, timeS) = (Course.Start, draft.StartS);
        foreach (Leg leg in draft.Legs)
        {
            if (Blocker(pose, timeS, leg) is { } name)
            {
                return name;
            }

            (pose, timeS) = (pose.After(leg.Steering, leg.DurationS), timeS + leg.DurationS);
        }

        return null;
    }

    /// <summary>Whether the path ends in the goal in time and is clear at every instant. How early it leaves is not judged.</summary>
    public bool Accepts(Draft draft)
    {
        var path = new ArcPath(draft.StartS, Course.Start, draft.Legs);
        return path.EndS <= Course.Around.Task.ArriveByS
            && Course.ShortOfGoalM(path.End.PositionM) <= -Course.SpareM / 64
            && Blocker(draft) is null;
    }
}
