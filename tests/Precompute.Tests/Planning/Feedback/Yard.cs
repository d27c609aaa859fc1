using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning;

namespace SafePath.Precompute.Tests.Planning.Feedback;

/// <summary>Scenes for the paper's vehicle that are small enough to plan in a moment.</summary>
internal static class Yard
{
    public static UnicycleProfile Paper { get; } = (UnicycleProfile)ProfileFile.Load(Repository.Example("paper.profile.json"));

    public static UnicycleTask Task(int id, (double X, double Y) startM, double headingDeg, (double X, double Y) goalM) => new()
    {
        Id = id,
        ProfileName = "paper",
        Profile = Paper,
        CruiseHeightM = 0,
        StartM = new Enu(startM.X, startM.Y),
        HeadingDeg = headingDeg,
        GoalM = new Enu(goalM.X, goalM.Y),
        GoalRadiusM = 0.15,
        ArriveByS = 0,
    };

    public static UnicycleTask Eastbound => Task(1, (-0.4, 0), 90, (0.35, 0));

    public static UnicycleTask Northbound => Task(2, (0, -0.4), 0, (0, 0.35));

    public static Scenario Scene(params UnicycleTask[] tasks) => new(default, 0.15, Scenes.Box(-0.6, -0.6, 0.6, 0.6), [], tasks);

    public static FleetPlan Plan(Scenario scenario, PlanningMethod method, long mostBytes = 1_000_000_000) => FleetPlanner.Plan(
        scenario.WithDefaultMethod(method), _ => throw new InvalidOperationException("No table is needed."), mostBytes, null, default);
}
