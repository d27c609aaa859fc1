using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>The upright cylinder around the reference that holds the true vehicle.</summary>
/// <param name="RadiusM">While the table flies.</param>
/// <param name="ColumnRadiusM">On the ground and near it, where the autopilot's own loop flies. Stated, not computed.</param>
/// <param name="HalfHeightM">Above and below the reference.</param>
public readonly record struct Tube(double RadiusM, double ColumnRadiusM, double HalfHeightM)
{
    /// <summary>The autopilot's acceleration for each metre of error, at usual gains. Preflight checks the real ones.</summary>
    internal const double AutopilotStiffnessPerS2 = 0.95 * 1.8;

    public static Tube For(MulticopterProfile profile, double boundM)
    {
        double radiusM = boundM + profile.NavigationErrorM + (profile.Plan.SpeedMps * profile.ClockErrorS);

        return new Tube(
            radiusM,
            Math.Max(radiusM, boundM + profile.NavigationErrorM + AutopilotGiveM(profile)),
            profile.TrueHeightErrorM + (Math.Max(profile.Plan.ClimbMps, profile.Plan.DescentMps) * profile.ClockErrorS));
    }

    /// <summary>With no wind trim, the autopilot gives way until its spring balances the push.</summary>
    internal static double AutopilotGiveM(MulticopterProfile profile) => PushMps2(profile) / AutopilotStiffnessPerS2;

    internal static double PushMps2(MulticopterProfile profile) => (profile.DragPerS * profile.WindMps) + profile.ModelErrorMps2;
}
