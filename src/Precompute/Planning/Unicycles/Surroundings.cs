using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Planning.Unicycles;

/// <summary>One unicycle's task, and all that it must keep clear of. Its own tube is not included in any of it.</summary>
internal sealed record Surroundings(UnicycleTask Task, IReadOnlyList<Barrier> Barriers, IReadOnlyList<Hazard> Hazards, double SeparationM)
{
    /// <param name="others">The vehicles planned so far.</param>
    public static Surroundings Of(UnicycleTask task, Scenario scenario, IEnumerable<PlannedVehicle> others) => new(
        task,
        Barrier.AllOf(scenario),
        [.. others.OfType<PlannedUnicycle>().SelectMany(other => Induced(other, task.CruiseHeightM, scenario.SeparationM))],
        scenario.SeparationM);

    public RefusalException Refuse(string reason) => new($"No plan for vehicle {Task.Id}: {reason}");

    private static IEnumerable<Hazard> Induced(PlannedUnicycle other, double heightM, double separationM)
    {
        UnicyclePlan plan = other.Plan;
        double apartM = Math.Abs(plan.HeightM - heightM);
        if (apartM >= separationM)
        {
            return [];
        }

        string name = $"the flight of vehicle {plan.VehicleId}";
        double acrossM = Math.Sqrt((separationM * separationM) - (apartM * apartM));
        double speedMps = plan.Path.Legs.Max(leg => leg.Steering.SpeedMps);
        return plan is FeedbackPlan feedback
            ? feedback.Occupancy.Spans.Select(span => new SetHazard(name, span, acrossM))
            : [new DiscHazard(name, plan.DepartS, plan.ArriveS, speedMps, plan.PositionAtM, plan.TubeRadiusM + acrossM)];
    }
}
