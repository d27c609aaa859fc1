using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>The parameters that a flight rests on, in any release. Every failsafe must land where it is, and the sticks must win.</summary>
internal static class ParameterRules
{
    /// <summary>Up to release 1.17, and from 1.18. The firmware must have one of each pair.</summary>
    public const string StickOverride = "COM_RC_OVERRIDE", StickOverrideSpeed = "MAN_OVERRIDE_SPD";

    /// <inheritdoc cref="StickOverride"/>
    public const string EstimatorGpsDelay = "EKF2_GPS_DELAY", SensorGpsDelay = "SENS_GPS0_DELAY";

    public const string PositionGain = "MPC_XY_P", VelocityGain = "MPC_XY_VEL_P_ACC";

    /// <summary>Any shorter, and the service would have to give up on a loop that paused for a fifth of a second.</summary>
    public const double SetpointTimeoutS = 0.5;

    private const string MustLand = "Return crosses the other vehicles' tubes, and Hold stays in their way";
    private const string SticksWin = "The pilot's sticks must take over in Offboard";
    private const string LiftsOnTime = "The vehicle must leave the ground on time";
    private const string Brakes = "The failsafe must stop within its envelope";
    private const string Sinks = "The failsafe must come down within its envelope";
    private const string NoNudging = "A throttle stick that was left up would halt the failsafe's descent";
    private const double Any = double.PositiveInfinity;

    public static IReadOnlyList<ParameterRule> All { get; } =
    [
        new("COM_OF_LOSS_T", SetpointTimeoutS, "A shorter time-out can begin a failsafe unseen, and a longer one leaves its envelope")
        {
            Check = Check.OffboardLossTime, GuardsPilot = true,
        },
        new(StickOverride, 3, SticksWin) { Check = Check.StickOverride, IsOptional = true, GuardsPilot = true },
        new("COM_OBL_RC_ACT", 4, MustLand) { Check = Check.OffboardLossAction, GuardsPilot = true },
        new(StickOverrideSpeed, 1, SticksWin) { Least = 0, Most = Any, IsOptional = true, GuardsPilot = true },
        new("COM_RC_IN_MODE", 3, SticksWin) { Least = 0, Most = 8, Except = [4], GuardsPilot = true },
        new("MAV_FWDEXTSP", 1, "PX4 must take the service's setpoints") { GuardsPilot = true },
        new("NAV_RCL_ACT", 3, MustLand) { Check = Check.StickLossAction },
        Failsafe("NAV_DLL_ACT", land: 3, 0) with { Check = Check.GroundLossAction },
        Failsafe("COM_LOW_BAT_ACT", land: 2, 0) with { Check = Check.LowBatteryAction },

        // Release 1.14 lacks it, and then always returns.
        new("COM_FLTT_LOW_ACT", 1, MustLand) { Least = 0 },
        new("COM_FLT_TIME_MAX", -1, "The limit on flight time can only start Return") { Least = -Any, Most = 0 },
        new("COM_FAIL_ACT_T", 0, "A failsafe would first hover for this long, and ignore the sticks") { Least = 0 },
        Failsafe("GF_ACTION", land: 5, 0, 1),
        Failsafe("COM_WIND_MAX_ACT", land: 5, 0, 1),
        Failsafe("COM_ACT_FAIL_ACT", land: 2, 0),
        Failsafe("COM_IMB_PROP_ACT", land: 2, -1, 0) with { IsOptional = true },
        Failsafe("COM_GNSSLOSS_ACT", land: 2, 0) with { IsOptional = true },
        Failsafe("COM_PARACHUTE", land: 3, 0, 1) with { IsOptional = true },
        Failsafe("COM_ARM_ODID", land: 4, 0, 1, 2) with { IsOptional = true },
        Failsafe("NAV_TRAFF_AVOID", land: 3, 0, 1) with { IsOptional = true },
        new("COM_SPOOLUP_TIME", 1, LiftsOnTime) { Least = 0 },
        new("MPC_TKO_RAMP_T", 3, LiftsOnTime) { Least = 0 },
        Limit("MPC_TILTMAX_AIR", Check.TiltLimit, profile => profile.MaxTiltDeg),
        Limit("MPC_XY_VEL_MAX", Check.SpeedLimit, profile => profile.Plan.SpeedMps),
        Limit("MPC_Z_VEL_MAX_UP", Check.ClimbLimit, profile => profile.Plan.ClimbMps),

        // Land's descent slows while a gust holds the vehicle off its place, so the rates are set above the envelope's.
        AtLeast("MPC_Z_VEL_MAX_DN", 1.5, "The plan and the failsafe count on this much") with
        {
            NeededBy = profile => Math.Max(Math.Max(profile.Plan.DescentMps, GroundRules.TouchdownMps), FastSinkMps(profile)),
            Check = Check.DescentLimit,
        },
        AtLeast("MPC_Z_V_AUTO_DN", 1.5, Sinks) with { NeededBy = FastSinkMps },
        AtLeast("MPC_LAND_SPEED", 0.7, Sinks) with { NeededBy = profile => 1.4 * FailsafeEnvelope.Of(profile).LandMps },
        AtMost("MPC_LAND_ALT1", 10, Sinks) with { AllowedBy = profile => 1.25 * FailsafeEnvelope.Of(profile).SlowBelowM },
        AtMost("MPC_LAND_ALT2", 5, Sinks) with { AllowedBy = profile => 0.625 * FailsafeEnvelope.Of(profile).SlowBelowM },
        AtMost("MPC_LAND_ALT3", 1, Sinks),
        AtLeast("MPC_LAND_CRWL", 0.3, Sinks),
        AtLeast("MPC_ACC_DOWN_MAX", 3, Sinks),
        AtLeast("MPC_XY_ERR_MAX", 10, "Land's descent halts when a gust pushes the vehicle this far"),
        AtLeast("MPC_Z_ERR_MAX", 1, Sinks) with { IsOptional = true },
        new("MPC_LAND_RC_HELP", 0, NoNudging) { IsOptional = true },
        new("MPC_AUTO_NUDGING", 0, NoNudging) { Most = 1, IsOptional = true },
        AtLeast("MPC_ACC_HOR", 5, Brakes) with { NeededBy = profile => FailsafeEnvelope.Of(profile).BrakeMps2 },

        // From release 1.18 Land begins with the acceleration that the vehicle has, and sheds it no faster than this.
        AtLeast("MPC_JERK_AUTO", 30, Brakes),
    ];

    /// <summary>Those of the rules, in their order, and then those that are only read.</summary>
    public static IReadOnlyList<string> Names { get; } =
        [.. All.Select(rule => rule.Name), PositionGain, VelocityGain, EstimatorGpsDelay, SensorGpsDelay];

    /// <param name="harmless">The values, all below Land's, that do nothing or only warn.</param>
    private static ParameterRule Failsafe(string name, int land, params int[] harmless) => new(name, land, MustLand)
    {
        Least = harmless[0],
        Except = [.. Enumerable.Range(harmless[0], land - harmless[0]).Except(harmless).Select(value => (double)value)],
    };

    private static ParameterRule Limit(string name, Check check, Func<MulticopterProfile, double> neededBy) =>
        new(name, 0, "The profile counts on this much") { Most = Any, NeededBy = neededBy, NeedsProfile = true, Check = check };

    private static ParameterRule AtLeast(string name, double least, string why) => new(name, (float)least, why) { Most = Any };

    private static ParameterRule AtMost(string name, double most, string why) => new(name, (float)most, why) { Least = 0 };

    private static double FastSinkMps(MulticopterProfile profile) => 1.5 * FailsafeEnvelope.Of(profile).SinkMps;
}
