using System.Text.Json.Nodes;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;
using SafePath.Precompute.Planning;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Benchmarks;

/// <summary>
/// Whether the paper's second vehicle can leave at −1.37 s under centralized control. It is asked to avoid only a few of the first
/// vehicle's real flights, with no margin, so no sound plan can leave later than the times found here.
/// </summary>
internal static class HeadOnBenchmark
{
    private const double PapersFirstS = -1.35;
    private const double PapersSecondS = -1.37;
    private const double StepS = 0.01;

    public static JsonObject Run(Scenario paper)
    {
        Scenario alone = (paper with { Vehicles = [paper.Vehicles[0]] }).WithDefaultMethod(PlanningMethod.Centralized);
        var first = (PlannedUnicycle)FleetPlanner.Plan(alone, _ => throw new InvalidOperationException("No table is needed.")).Vehicles[0];
        double ownS = first.Plan.DepartS;
        (double FirstS, int Winds, double RadiusM, double CellM)[] cases =
        [
            (ownS, 8, 0.1, 0.02), (ownS, 8, 0.1, 0.01), (ownS, 0, 0.1, 0.02), (ownS, 0, 0.1, 0.01),
            (PapersFirstS, 8, 0.1, 0.02), (PapersFirstS, 0, 0.1, 0.02), (ownS, 8, 0.07, 0.02), (ownS, 8, 0.02, 0.01),
        ];
        var rows = new JsonArray();
        foreach (var (firstS, winds, radiusM, cellM) in cases)
        {
            IEnumerable<Enu> windsMps = Enumerable.Range(0, winds)
                .Select(i => first.Task.Profile.WindMps * new Pose(0, 0, Math.Tau * i / winds).Forward)
                .Append(default);
            Hazard[] flights = [.. windsMps.Select(windMps => Fly(first, windMps, firstS, radiusM))];
            var (shortM, latestS) = Solve(Surroundings.Of((UnicycleTask)paper.Vehicles[1], paper, []) with { Hazards = flights }, cellM);
            rows.Add(new JsonObject
            {
                ["firstDepartS"] = Math.Round(firstS, 3),
                ["flights"] = flights.Length,
                ["radiusM"] = radiusM,
                ["cellM"] = cellM,
                ["shortM"] = Math.Round(shortM, 4),
                ["latestDepartS"] = Math.Round(latestS, 2),
            });
        }

        return new JsonObject { ["cases"] = rows };
    }

    /// <summary>The first vehicle's flight under its stored law in a steady wind, moved to leave at the given time.</summary>
    private static DiscHazard Fly(PlannedUnicycle first, Enu windMps, double departS, double radiusM)
    {
        FeedbackLaw law = ((FeedbackPlan)first.Plan).Law;
        double periodS = first.Task.Profile.ControlPeriodS;
        List<Pose> poses = [first.Task.Start];
        bool Arrived() => (poses[^1].PositionM - first.Task.GoalM).Length <= first.Task.GoalRadiusM;
        var follower = new LawFollower(law, first.Task.Profile);
        for (int decision = 0; !Arrived() && follower.Next(poses[^1]) is { } ruling; decision++)
        {
            while (!Arrived() && law.TimesS[0] + ((poses.Count - 0.5) * periodS) < law.TimesS[decision + 1])
            {
                poses.Add(poses[^1].After(ruling.Steering, periodS, windMps));
            }
        }

        Enu AtM(double timeS)
        {
            double steps = (timeS - departS) / periodS;
            int last = Math.Min((int)steps, poses.Count - 2);
            return poses[last].PositionM + ((steps - last) * (poses[last + 1].PositionM - poses[last].PositionM));
        }

        double speedMps = first.Task.Profile.Limits.MaxSpeedMps + windMps.Length;
        return new DiscHazard("vehicle 1", departS, departS + ((poses.Count - 2) * periodS), speedMps, AtM, radiusM);
    }

    /// <returns>The margin that is lacking at the paper's departure, and the latest departure that lacks none.</returns>
    private static (double ShortM, double LatestS) Solve(Surroundings around, double cellM)
    {
        var (profile, start) = (around.Task.Profile, around.Task.Start);
        var set = new BackwardSet(
            around,
            new Unicycle(profile.Limits, profile.WindMps, profile.TurnErrorRadS),
            0,
            BackwardSet.GridOver(new Enu(-1, -0.5), new Enu(0.7, 0.7), cellM, (int)Math.Round(72 * 0.02 / cellM)),
            new SolverOptions(Scheme.Weno5));
        double ValueM() => set.Snapshot().At(start.AngleRad, start.NorthM, start.EastM);
        set.Advance(around.Task.ArriveByS - PapersSecondS);
        double shortM = ValueM();
        while (ValueM() > 0)
        {
            set.Advance(StepS);
        }

        return (shortM, set.TimeS);
    }
}
