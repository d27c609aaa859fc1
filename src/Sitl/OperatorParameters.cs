using SafePath.Core.Profiles;
using SafePath.Onboard.Autopilots.Px4;

namespace SafePath.Sitl;

/// <summary>What an operator sets on PX4 before the onboard service will fly it. Each release has only some of these.</summary>
internal static class OperatorParameters
{
    private static readonly string[] OfEnvelope =
    [
        "COM_OF_LOSS_T", "MPC_ACC_HOR", "MPC_JERK_AUTO", "MPC_XY_ERR_MAX", "MPC_Z_VEL_MAX_DN", "MPC_Z_V_AUTO_DN", "MPC_LAND_SPEED",
        "MPC_LAND_ALT1", "MPC_LAND_ALT2",
    ];

    public static IReadOnlyList<(string Name, double Value)> For(MulticopterProfile profile) =>
    [
        // Every failsafe lands, since Return would cross the other vehicles' tubes.
        ("COM_OBL_RC_ACT", 4),
        ("NAV_RCL_ACT", 3),
        ("COM_LOW_BAT_ACT", 2),
        ("COM_FLTT_LOW_ACT", 1),
        ("GF_ACTION", 5),
        ("COM_FAIL_ACT_T", 0),

        // The sticks take over in Offboard too, as they do by default from release 1.18.
        ("COM_RC_OVERRIDE", 3),

        // PX4's defaults, unless the plan is faster.
        ("MPC_XY_VEL_MAX", Math.Max(12, Math.Ceiling(profile.Plan.SpeedMps))),
        ("MPC_Z_VEL_MAX_UP", Math.Max(3, Math.Ceiling(profile.Plan.ClimbMps))),

        // The failsafe keeps to the profile's envelope, with nothing to spare.
        .. ParameterRules.All.Where(rule => OfEnvelope.Contains(rule.Name)).Select(rule => (rule.Name, rule.FitFor(profile))),
    ];
}
