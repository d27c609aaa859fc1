using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>The figures that <see cref="PlanRules"/> holds a multicopter's plan to. The checker derives its own.</summary>
/// <param name="Tube">The smallest that holds the vehicle.</param>
internal readonly record struct PlanRequirements(Tube Tube, double HighestHandOverM, double RouteVerticalAccelMps2)
{
    /// <summary>By the formulas of the planner and the vehicle.</summary>
    public static PlanRequirements For(MulticopterProfile profile, double boundM) =>
        new(Tube.For(profile, boundM), GroundRules.HighestHandOverM(profile), RouteRules.VerticalAccelMps2(profile));
}
