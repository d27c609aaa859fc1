using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Plans;

/// <summary>What the planner, the checker and the vehicle agree on for flight near the ground.</summary>
public static class GroundRules
{
    /// <summary>The table never flies below this planned height. With RTK it flies all the way down to it.</summary>
    public const double HandOverHeightM = 2;

    /// <summary>The fastest planned touchdown, and the sink rate of a vehicle still in the air when its plan ends.</summary>
    public const double TouchdownMps = 0.7;

    /// <summary>How fast a vehicle's clock may drift: a common crystal's tolerance, with temperature and ageing.</summary>
    internal const double ClockDrift = 50e-6;

    /// <summary>
    /// The autopilot's own loop never flies above this planned height. A vehicle whose height wanders can meet the ground anywhere
    /// below it, and the table's accelerations would tip it over there.
    /// </summary>
    internal static double HighestHandOverM(MulticopterProfile profile) =>
        profile.Wanders ? Math.Max(HandOverHeightM, profile.TrueHeightErrorM) : HandOverHeightM;

    /// <summary>The hover at the hand-over height on the way up, in which the vehicle must get inside the table's set.</summary>
    public static double HandOverHoldS(MulticopterProfile profile)
    {
        // A return from twice the autopilot's give, against the full push, and then time to settle. The law eases off as it comes in.
        var budget = new ErrorBudget(profile);
        double spareMps2 = Math.Max((0.7 * budget.ControlMps2) - budget.PushMps2, 0.1 * budget.PushMps2);
        double returnS = 2 * Math.Sqrt(2 * Tube.AutopilotGiveM(profile) / spareMps2);
        return Math.Max(2 + (10 * profile.LagS), returnS + profile.DelayS + (5 * profile.LagS));
    }

    /// <summary>How much later than planned a vehicle inside its tube can touch down.</summary>
    public static double ArrivalSlackS(MulticopterProfile profile) => (profile.TrueHeightErrorM / TouchdownMps) + profile.ClockErrorS;
}
