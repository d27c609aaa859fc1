using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Unicycles;

/// <summary>One unicycle's task, and all that it must keep clear of. Its own tube is not included in any of it.</summary>
/// <param name="Hazards">Those of a multicopter on the ground last for ever before, or for ever after.</param>
internal sealed record Surroundings(UnicycleTask Task, IReadOnlyList<Barrier> Barriers, IReadOnlyList<Hazard> Hazards, double SeparationM)
{
    /// <param name="others">The vehicles planned so far.</param>
    public static Surroundings Of(UnicycleTask task, Scenario scenario, IEnumerable<PlannedVehicle> others) =>
        new Surroundings(task, Barrier.AtLevel(Barrier.AllOf(scenario), task.CruiseHeightM), [], scenario.SeparationM)
            .With(others.SelectMany(other => other is PlannedMulticopter multicopter
                ? MulticopterHazards.Flying(multicopter, task.CruiseHeightM, scenario.SeparationM)
                : Induced((UnicyclePlan)other.Plan, task.CruiseHeightM, scenario.SeparationM)));

    /// <summary>Adds multicopters that have no plan yet, where they stand on the ground.</summary>
    public Surroundings With(IEnumerable<Occupant> parked) =>
        With(parked.SelectMany(other => MulticopterHazards.Standing(other, Task.CruiseHeightM, SeparationM)));

    public RefusalException Refuse(string reason) => Site.Refuse(Task, reason);

    private static IEnumerable<Hazard> Induced(UnicyclePlan plan, double heightM, double separationM)
    {
        if (MulticopterHazards.AcrossM(Math.Abs(plan.HeightM - heightM), separationM) is not { } acrossM)
        {
            return [];
        }

        string name = $"the flight of vehicle {plan.VehicleId}";
        double speedMps = plan.Path.Legs.Max(leg => leg.Steering.SpeedMps);
        return plan is FeedbackPlan feedback
            ? feedback.Occupancy.Spans.Select(span => new SetHazard(name, span, acrossM))
            : [new DiscHazard(name, plan.DepartS, plan.ArriveS, speedMps, plan.PositionAtM, plan.TubeRadiusM + acrossM)];
    }

    /// <summary>What appears after the deadline cannot be met.</summary>
    private Surroundings With(IEnumerable<Hazard> hazards) =>
        this with { Hazards = [.. Hazards, .. hazards.Where(hazard => hazard.FromS <= Task.ArriveByS)] };
}
