using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

internal sealed class Parameter(string name, ushort index, ParameterValue initial)
{
    public string Name => name;

    public ushort Index => index;

    public ParameterValue Stored { get; private set; } = initial;

    public double Value { get; private set; } = initial.Number;

    public void Set(ParameterValue value) => (Stored, Value) = (value, value.Number);

    public void Set(double value) =>
        Set(Stored.Type == ParameterType.Whole32 ? ParameterValue.Whole((int)value) : ParameterValue.Real((float)value));
}

/// <summary>The PX4 parameters that the simulator knows, at the defaults of PX4 SITL.</summary>
internal sealed class Parameters
{
    private readonly List<Parameter> _all = [];

    public Parameters(AutopilotSettings settings)
    {
        OffboardLossS = Real("COM_OF_LOSS_T", 1);
        OffboardLossAction = Whole("COM_OBL_RC_ACT", 0);
        StickLossAction = Whole("NAV_RCL_ACT", 2);
        SpoolUpS = Real("COM_SPOOLUP_TIME", 1);
        DisarmBeforeFlightS = Real("COM_DISARM_PRFLT", 10);
        DisarmAfterLandingS = Real("COM_DISARM_LAND", 2);
        ReturnHeightM = Real("RTL_RETURN_ALT", 30);
        AcceptSetpoints = Whole("MAV_FWDEXTSP", 1);
        PositionP = Real("MPC_XY_P", 0.95f);
        VelocityP = Real("MPC_XY_VEL_P_ACC", 1.8f);
        VelocityI = Real("MPC_XY_VEL_I_ACC", 0.4f);
        VelocityD = Real("MPC_XY_VEL_D_ACC", 0.2f);
        HeightP = Real("MPC_Z_P", 1);
        ClimbP = Real("MPC_Z_VEL_P_ACC", 4);
        ClimbI = Real("MPC_Z_VEL_I_ACC", 2);
        MaxSpeedMps = Real("MPC_XY_VEL_MAX", 12);
        MaxClimbMps = Real("MPC_Z_VEL_MAX_UP", 3);
        MaxDescentMps = Real("MPC_Z_VEL_MAX_DN", 1.5f);
        CruiseMps = Real("MPC_XY_CRUISE", 5);
        AutoAccelMps2 = Real("MPC_ACC_HOR", 3);
        AutoJerkMps3 = Real("MPC_JERK_AUTO", 4);
        AutoSinkMps2 = Real("MPC_ACC_DOWN_MAX", 3);
        AutoSinkMps = Real("MPC_Z_V_AUTO_DN", 1.5f);
        AutoLeadM = Real("MPC_XY_ERR_MAX", 2);
        FastAboveM = Real("MPC_LAND_ALT1", 10);
        SlowBelowM = Real("MPC_LAND_ALT2", 5);
        LandMps = Real("MPC_LAND_SPEED", 0.7f);
        CrawlBelowM = Real("MPC_LAND_ALT3", 1);
        CrawlMps = Real("MPC_LAND_CRWL", 0.3f);
        MaxTiltDeg = Real("MPC_TILTMAX_AIR", (float)settings.MaxTiltDeg);
        TakeoffTiltDeg = Real("MPC_TILTMAX_LND", 12);
        TakeoffRampS = Real("MPC_TKO_RAMP_T", 3);
        MinThrottle = Real("MPC_THR_MIN", 0.12f);
        MaxThrottle = Real("MPC_THR_MAX", 1);
        LandedClimbMps = Real("LNDMC_Z_VEL_MAX", 0.25f);
        double minor = settings.Release.Minor;
        StickOverride = minor < 18 ? Whole("COM_RC_OVERRIDE", 1) : null;
        StickOverrideSpeed = minor < 18 ? null : Real("MAN_OVERRIDE_SPD", 1);
        AutoHeightLeadM = minor < 18 ? null : Real("MPC_Z_ERR_MAX", 1);
        StickInput = Whole("COM_RC_IN_MODE", 1);
        GpsDelayMs = settings.Release.HasSensorDelay ? Whole("SENS_GPS0_DELAY", 110) : Real("EKF2_GPS_DELAY", 110);
        FailsafeHoldS = Real("COM_FAIL_ACT_T", 5);
        LowBatteryAction = Whole("COM_LOW_BAT_ACT", 3);
        BatteryCritical = Real("BAT_CRIT_THR", 0.07f);
        BatteryEmergency = Real("BAT_EMERGEN_THR", 0.05f);
        BatteryDrainS = Real("SIM_BAT_DRAIN", 60);
        BatteryFloorPercent = Real("SIM_BAT_MIN_PCT", 50);
        Satellites = Whole("SIM_GPS_USED", 10);
        DeadReckoningUs = Whole("EKF2_NOAID_TOUT", 5_000_000);

        // These can be read and set, but change nothing here.
        Whole("MAV_SYS_ID", settings.SystemId);
        Whole("COM_RCL_EXCEPT", 0);
        Whole("NAV_DLL_ACT", 0);
        Whole("MPC_ACC_DECOUPLE", 1);
        Real("MPC_THR_HOVER", 0.5f);
        Whole(minor < 18 ? "MPC_LAND_RC_HELP" : "MPC_AUTO_NUDGING", 0);
        Real("BAT_LOW_THR", 0.15f);
        AddOtherFailsafes(minor);
        foreach (var (name, value) in settings.Parameters)
        {
            Find(name)?.Set(value);
        }
    }

    public IReadOnlyList<Parameter> All => _all;

    public Parameter OffboardLossS { get; }

    public Parameter OffboardLossAction { get; }

    public Parameter StickLossAction { get; }

    public Parameter SpoolUpS { get; }

    public Parameter DisarmBeforeFlightS { get; }

    public Parameter DisarmAfterLandingS { get; }

    public Parameter ReturnHeightM { get; }

    public Parameter AcceptSetpoints { get; }

    public Parameter PositionP { get; }

    public Parameter VelocityP { get; }

    public Parameter VelocityI { get; }

    public Parameter VelocityD { get; }

    public Parameter HeightP { get; }

    public Parameter ClimbP { get; }

    public Parameter ClimbI { get; }

    public Parameter MaxSpeedMps { get; }

    public Parameter MaxClimbMps { get; }

    public Parameter MaxDescentMps { get; }

    public Parameter CruiseMps { get; }

    public Parameter AutoAccelMps2 { get; }

    public Parameter AutoJerkMps3 { get; }

    public Parameter AutoSinkMps2 { get; }

    public Parameter AutoSinkMps { get; }

    public Parameter AutoLeadM { get; }

    public Parameter? AutoHeightLeadM { get; }

    public Parameter FastAboveM { get; }

    public Parameter SlowBelowM { get; }

    public Parameter LandMps { get; }

    public Parameter CrawlBelowM { get; }

    public Parameter CrawlMps { get; }

    public Parameter MaxTiltDeg { get; }

    public Parameter TakeoffTiltDeg { get; }

    public Parameter TakeoffRampS { get; }

    public Parameter MinThrottle { get; }

    public Parameter MaxThrottle { get; }

    public Parameter LandedClimbMps { get; }

    public Parameter? StickOverride { get; }

    public Parameter? StickOverrideSpeed { get; }

    public Parameter StickInput { get; }

    public Parameter GpsDelayMs { get; }

    public Parameter FailsafeHoldS { get; }

    public Parameter LowBatteryAction { get; }

    public Parameter BatteryCritical { get; }

    public Parameter BatteryEmergency { get; }

    public Parameter BatteryDrainS { get; }

    public Parameter BatteryFloorPercent { get; }

    public Parameter Satellites { get; }

    public Parameter DeadReckoningUs { get; }

    public void Set(string name, double value) =>
        (Find(name) ?? throw new ArgumentException($"The built-in autopilot has no parameter {name}.", nameof(name))).Set(value);

    public Parameter? Find(string name) => _all.Find(parameter => parameter.Name == name);

    /// <summary>Nothing here triggers these.</summary>
    private void AddOtherFailsafes(double minor)
    {
        (string Name, int Value, bool Exists)[] failsafes =
        [
            ("GF_ACTION", 2, true), ("COM_FLT_TIME_MAX", -1, true), ("COM_ACT_FAIL_ACT", 0, true), ("COM_PARACHUTE", 0, true),
            ("NAV_TRAFF_AVOID", 1, true), ("COM_FLTT_LOW_ACT", minor < 17 ? 3 : 0, minor >= 15), ("COM_WIND_MAX_ACT", 0, minor >= 15),
            ("COM_ARM_ODID", 0, minor >= 15), ("COM_IMB_PROP_ACT", 0, minor < 18), ("COM_GNSSLOSS_ACT", 0, minor >= 18),
        ];
        foreach (var (name, value, _) in failsafes.Where(failsafe => failsafe.Exists))
        {
            Whole(name, value);
        }
    }

    private Parameter Real(string name, float value) => Add(name, ParameterValue.Real(value));

    private Parameter Whole(string name, int value) => Add(name, ParameterValue.Whole(value));

    private Parameter Add(string name, ParameterValue value)
    {
        _all.Add(new Parameter(name, (ushort)_all.Count, value));
        return _all[^1];
    }
}
