using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>What the planner, the checker and the vehicle agree on for a planned stop, which slows the plan's clock to a halt.</summary>
internal static class StopRules
{
    /// <summary>How long the clock takes to halt. The vehicle covers half as many seconds of its path.</summary>
    public static double RampS(MulticopterProfile profile) =>
        4.0 / 3 * ((profile.Plan.SpeedMps / profile.Plan.AccelMps2) + (profile.Plan.AccelMps2 / profile.Plan.JerkMps3));

    /// <summary>A plan within these limits can begin the ramp at any instant, and still keep to its table's.</summary>
    public static ReferenceLimits Room(MulticopterProfile profile) =>
        profile.Plan with { AccelMps2 = 0.68 * profile.Plan.AccelMps2, JerkMps3 = 0.68 * profile.Plan.JerkMps3 };
}
