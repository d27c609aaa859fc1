using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Feedback;

/// <summary>
/// The paper's centralized and least restrictive methods. The backward set proposes a departure and a law, with a margin.
/// The law's forward set then proves that it is clear and on time, or the margin is raised.
/// </summary>
internal static class FeedbackPlanner
{
    /// <summary>
    /// The forward set grows a little faster than the wind can push, by about the first of these shares of a cell at each decision.
    /// The backward set is solved for that much more wind, and again for the second if no margin then suffices.
    /// </summary>
    private static readonly double[] SmearCells = [0.05, 0.15];

    /// <exception cref="Core.RefusalException">The vehicle has no plan.</exception>
    public static FeedbackPlan Plan(
        Surroundings around, GeoPoint origin, long mostBytes, Action<string>? progress, CancellationToken cancellation)
    {
        UnicycleTask task = around.Task;
        var resolution = new Resolution(around);
        Intrusion? fault = null;
        foreach (double smearCells in SmearCells)
        {
            double windMps = task.Profile.WindMps + (smearCells * resolution.Lattice.CellM / resolution.DecisionS);
            RequireAuthority(around, windMps, resolution.TurnErrorRadS);
            var values = new ValueHistory(around, resolution, windMps, mostBytes, cancellation);

            // A vehicle that is free to wander uses up whatever margin it has, so the thinnest is never enough.
            double cellM = resolution.Lattice.CellM, marginM = (task.Method == PlanningMethod.Centralized ? 0.5 : 1) * cellM;
            for (int periods = 1; values.PeriodsNeeded(marginM, periods) is { } needed;)
            {
                var trial = new Trial(around, resolution, values, periods = needed, marginM);
                RequireTime(around, trial.DepartS);
                progress?.Invoke($"Vehicle {task.Id}: following every flight that leaves at {trial.DepartS:0.###} s");
                if ((fault = trial.Run(mostBytes, cancellation)) is null)
                {
                    return trial.Plan(origin);
                }

                marginM += Math.Clamp(fault.DepthM, Math.Max(cellM, marginM) / 4, Math.Max(cellM, marginM) / 2);
            }

            if (fault is null)
            {
                break;
            }
        }

        throw around.Refuse(fault is null
            ? $"no way to its goal is safe against every disturbance, among {Obstacles(around)}. " +
                "Enlarge the goal, make more room, turn its start towards the open, or lower windMps."
            : $"no law was found whose flights all keep to {fault.Rule}. The way is too narrow, or the goal too small, " +
                "for its disturbance. Enlarge the goal, make more room, or lower windMps.");
    }

    private static string Obstacles(Surroundings around) =>
        string.Join(", ", around.Barriers.Select(barrier => barrier.Name).Concat(around.Hazards.Select(hazard => hazard.Name)).Distinct());

    private static void RequireAuthority(Surroundings around, double windMps, double turnErrorRadS)
    {
        UnicycleProfile profile = around.Task.Profile;
        if (windMps >= profile.Limits.MaxSpeedMps)
        {
            throw around.Refuse($"wind of {profile.WindMps} m/s leaves it no headway at its top speed of " +
                $"{profile.Limits.MaxSpeedMps} m/s. Lower windMps.");
        }

        if (turnErrorRadS >= profile.Limits.TurnRateRadS)
        {
            throw around.Refuse($"a turn error of {profile.TurnErrorRadS} rad/s leaves too little of its turn rate of " +
                $"{profile.Limits.TurnRateRadS} rad/s to steer with. Lower turnErrorRadS.");
        }
    }

    private static void RequireTime(Surroundings around, double departS)
    {
        if (around.Task.DepartAfterS is { } afterS && afterS > departS + 1e-9)
        {
            throw around.Refuse($"its departAfterS of {afterS} is at least {afterS - departS:0.###} s too late to arrive by " +
                $"{around.Task.ArriveByS} against every disturbance. Lower departAfterS or raise arriveByS.");
        }
    }
}
