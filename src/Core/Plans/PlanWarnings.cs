using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Core.Plans;

/// <summary>What the operator must know of plans that pass their check.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<string> Of(Scenario scenario) => scenario.Vehicles.OfType<MulticopterTask>().Select(TooLow).OfType<string>();

    /// <summary>The ground is not an obstacle to the checker, since every tube begins and ends in it.</summary>
    private static string? TooLow(MulticopterTask task)
    {
        double lowestM = task.Route.Count > 0
            ? task.Route.Min(point => point.PositionM.Up)
            : task.HeightRangeM?.LowM ?? task.CruiseHeightM;
        double errorM = task.Profile.TrueHeightErrorM;
        return lowestM > errorM
            ? null
            : Invariant($"Vehicle {task.Id} flies as low as {lowestM:0.#} m, and its profile allows a height error of {errorM:0.#} m. ")
                + Invariant($"It can hit the ground while it is inside its tube. Fly above {errorM:0.#} m, or use a better receiver.");
    }
}
