using SafePath.Core.Profiles;

namespace SafePath.Sitl;

/// <summary>What an operator sets on PX4 before the onboard service will fly it. Each release has only some of these.</summary>
internal static class OperatorParameters
{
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
        ("MPC_Z_VEL_MAX_DN", Math.Max(1.5, Math.Ceiling(2 * profile.Plan.DescentMps) / 2)),
    ];
}
