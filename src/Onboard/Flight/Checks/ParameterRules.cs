using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Checks;

/// <summary>The values of PX4's parameters that a flight needs. Every failsafe must land where it is, and the sticks must win.</summary>
internal static class ParameterRules
{
    public const Check First = Check.OffboardLossTime;
    public const Check Last = Check.DescentLimit;
    public const int Count = Last - First + 1;

    /// <param name="values">In the order of the checks.</param>
    public static CheckResult Make(Check check, IReadOnlyList<double?>? values, MulticopterProfile? profile)
    {
        double? value = values?[check - First];
        return check switch
        {
            // Shorter, and a failsafe could begin unseen. Longer, and PX4 would fly a dead service's last acceleration for that long.
            Check.OffboardLossTime => CheckResult.Within(check, value, 1, 1.5),
            Check.OffboardLossAction => CheckResult.Within(check, value, 4, 4),
            Check.StickOverride or Check.StickLossAction => CheckResult.Within(check, value, 3, 3),
            Check.GroundLossAction => CheckResult.Within(check, value, 0, 3),
            Check.LowBatteryAction => CheckResult.Within(check, value, 0, 2),
            Check.TiltLimit => AtLeast(profile?.MaxTiltDeg),
            Check.SpeedLimit => AtLeast(profile?.Plan.SpeedMps),
            Check.ClimbLimit => AtLeast(profile?.Plan.ClimbMps),
            _ => AtLeast(profile is null ? null : Math.Max(profile.Plan.DescentMps, GroundRules.TouchdownMps)),
        };

        // PX4 keeps single precision, so the profile's own figure must pass once it is stored there.
        CheckResult AtLeast(double? least) => CheckResult.AtLeast(check, value, (float?)least);
    }
}
