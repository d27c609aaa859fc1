namespace SafePath.Core.Protocol;

/// <summary>The fixed part of a preflight check, which therefore does not travel.</summary>
/// <param name="Name">Stable. That is why ten checks bear the names of PX4's parameters, which nothing here reads.</param>
/// <param name="Blocker">The short reason that a status gives while the check does not pass.</param>
/// <param name="EndsOnly">The least and the most are the only two values allowed.</param>
public sealed record CheckInfo(string Name, string Unit, Blocker Blocker, string Remedy, bool EndsOnly = false)
{
    private const string SlowLink =
        "Run safepath-onboard doctor on the vehicle, which measures the link. 50 Hz cannot fit 57600 or 115200 baud";

    private const string RunSetup = "Run safepath setup, which lists the parameters with the values to set";

    private const string BetterReceiver =
        "Wait for a better fix, or use RTK, or plan with a navigationErrorM of 3.4 times this figure or more (import --profile gps)";

    private const string NoSensor = "If it has no such sensor, set boardChecks to off";
    private const string BetterFix = "Wait for a better fix, or plan with a larger navigationErrorM";
    private const string NoReturn = "since Return crosses the other vehicles' tubes";

    private static readonly CheckInfo[] All =
    [
        new("autopilot", "", Blocker.NoAutopilot, "Check the cable, --link and --system-id with safepath-onboard doctor"),
        new("vehicle-type", "", Blocker.NotPx4Multicopter, "Fly a PX4 multicopter, with a plan made for a multicopter's profile"),
        new("disarmed", "", Blocker.Armed, "Land and disarm"),
        new("plan", "", Blocker.NoPlan, "Upload the table and then this vehicle's plan; a refused file is named with the cause"),
        new("estimator", "", Blocker.EstimatorNotReady, "Keep the vehicle still under open sky until it has a global position"),
        new("utc", "", Blocker.NoClock, "Wait for a GPS fix. If there is one, run safepath-onboard doctor on the vehicle"),
        new("state", "", Blocker.NoState, "Wait for the estimator to start, or run safepath-onboard doctor on the vehicle"),
        new("state-period", "s", Blocker.StateTooSlow, SlowLink),
        new("origin", "", Blocker.NoOrigin, "Wait until the estimator has set its origin from GPS"),
        new("pad", "m", Blocker.NotOnPad, "Put the vehicle on its pad, or plan from where it stands"),
        new("altitude", "m", Blocker.WrongAltitude,
            "Give the scenario's origin the pads' height above mean sea level, not the ellipsoid; or plan with a larger navigationErrorM"),
        new("landed", "", Blocker.NotLanded, "Stand the vehicle still on the ground"),
        new("gps-fix", "", Blocker.NoGps, "Wait for a 3D fix under open sky"),
        new("horizontal-accuracy", "m", Blocker.Inaccurate, BetterFix),
        new("vertical-accuracy", "m", Blocker.Inaccurate, BetterFix),
        new("latency", "s", Blocker.LinkTooSlow, $"{SlowLink}. The profile's delayS must include the link"),
        new("mode-period", "s", Blocker.ModeTooSlow, SlowLink),
        new("clock", "s", Blocker.ClockUncertain, "Wait a few seconds, or plan with a larger clockErrorS"),
        new("battery", "%", Blocker.Battery, "Charge the battery, and calibrate the autopilot's battery monitor"),
        new("COM_OF_LOSS_T", "s", Blocker.Parameter, "Set it to 0.5: the service's time-outs and the failsafe's envelope count on it"),
        new("COM_OBL_RC_ACT", "", Blocker.Parameter, $"Set it to 4 (Land), {NoReturn}"),
        new("COM_RC_OVERRIDE", "", Blocker.Parameter, "Set it to 3, so that the sticks take over in Offboard and in Land"),
        new("NAV_RCL_ACT", "", Blocker.Parameter, $"Set it to 3 (Land), {NoReturn}"),
        new("NAV_DLL_ACT", "", Blocker.Parameter, $"Set it to 0 (off) or 3 (Land), {NoReturn}", EndsOnly: true),
        new("COM_LOW_BAT_ACT", "", Blocker.Parameter, $"Set it to 2 (Land) or 0 (warning), {NoReturn}", EndsOnly: true),
        new("MPC_TILTMAX_AIR", "deg", Blocker.Parameter, "Raise it, or plan with a smaller maxTiltDeg"),
        new("MPC_XY_VEL_MAX", "m/s", Blocker.Parameter, "Raise it, or plan with a smaller speedMps"),
        new("MPC_Z_VEL_MAX_UP", "m/s", Blocker.Parameter, "Raise it, or plan with a smaller climbMps"),
        new("MPC_Z_VEL_MAX_DN", "m/s", Blocker.Parameter, "Raise it: the plan's descentMps and the failsafe's envelope count on it"),
        new("temperature", "C", Blocker.TooHot, $"Shade the companion computer and give it a heat sink. {NoSensor}"),
        new("under-voltage", "s", Blocker.UnderVoltage,
            $"Give the companion computer its own 5.1 V supply on short, thick wires, and wait a minute. {NoSensor}"),
        new("consent", "", Blocker.NoConsent, "Close the vehicle's consent switch. If it is closed, run safepath-onboard doctor there"),
        new("firmware", "", Blocker.Firmware, "Install firmware from the README's table. safepath setup names what this one lacks"),
        new("receiver-accuracy", "m", Blocker.ReceiverInaccurate, BetterReceiver),
        new("receiver-height-accuracy", "m", Blocker.ReceiverInaccurate, BetterReceiver),
        new("parameters", "unfit", Blocker.Parameter, RunSetup),
        new("position-gain", "/s2", Blocker.SoftPositionLoop,
            "Stand the vehicle nearer to its pad, or tune its position loop back towards the defaults. safepath setup names the gains"),
    ];

    /// <summary>A newer service may make checks that are not known here.</summary>
    public static CheckInfo Of(Check check) =>
        (int)check < All.Length ? All[(int)check] : new($"check-{(int)check}", "", Blocker.None, "Update the ground station");
}
