namespace SafePath.Mavlink;

/// <summary>Says that a component is alive; from an autopilot also its mode and whether it is armed.</summary>
public readonly record struct Heartbeat(
    Px4Mode CustomMode = default,
    MavType Type = default,
    MavAutopilot Autopilot = default,
    BaseMode BaseMode = default,
    MavState SystemStatus = default,
    byte MavlinkVersion = 3) : IMessage<Heartbeat>
{
    public static MessageInfo Info => new(Id: 0, CrcExtra: 50, BaseLength: 9, Length: 9);

    public bool IsArmed => (BaseMode & BaseMode.Armed) != 0;

    public static Heartbeat Read(PayloadReader r) => new(
        r.Take<Px4Mode>(), r.Take<MavType>(), r.Take<MavAutopilot>(), r.Take<BaseMode>(), r.Take<MavState>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(CustomMode).Put(Type).Put(Autopilot).Put(BaseMode).Put(SystemStatus).Put(MavlinkVersion);
}

/// <summary>Sensor health and battery. A battery current or percentage of -1 means unknown.</summary>
public readonly record struct SysStatus(
    Sensors SensorsPresent = default,
    Sensors SensorsEnabled = default,
    Sensors SensorsHealthy = default,
    ushort LoadPermille = 0,
    ushort BatteryMillivolts = 0,
    short BatteryCentiamps = 0,
    ushort DropRateCentipercent = 0,
    ushort ErrorsComm = 0,
    ushort ErrorsCount1 = 0,
    ushort ErrorsCount2 = 0,
    ushort ErrorsCount3 = 0,
    ushort ErrorsCount4 = 0,
    sbyte BatteryPercent = 0,
    uint MoreSensorsPresent = 0,
    uint MoreSensorsEnabled = 0,
    uint MoreSensorsHealthy = 0) : IMessage<SysStatus>
{
    public static MessageInfo Info => new(Id: 1, CrcExtra: 124, BaseLength: 31, Length: 43);

    public static SysStatus Read(PayloadReader r) => new(
        r.Take<Sensors>(), r.Take<Sensors>(), r.Take<Sensors>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<short>(),
        r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(),
        r.Take<sbyte>(), r.Take<uint>(), r.Take<uint>(), r.Take<uint>());

    public void Write(PayloadWriter w) => w
        .Put(SensorsPresent).Put(SensorsEnabled).Put(SensorsHealthy).Put(LoadPermille).Put(BatteryMillivolts)
        .Put(BatteryCentiamps).Put(DropRateCentipercent).Put(ErrorsComm).Put(ErrorsCount1).Put(ErrorsCount2).Put(ErrorsCount3)
        .Put(ErrorsCount4).Put(BatteryPercent).Put(MoreSensorsPresent).Put(MoreSensorsEnabled).Put(MoreSensorsHealthy);
}

/// <summary>The land detector's verdict.</summary>
public readonly record struct ExtendedSysState(
    byte VtolState = 0,
    LandedState LandedState = default) : IMessage<ExtendedSysState>
{
    public static MessageInfo Info => new(Id: 245, CrcExtra: 130, BaseLength: 2, Length: 2);

    public static ExtendedSysState Read(PayloadReader r) => new(
        r.Take<byte>(), r.Take<LandedState>());

    public void Write(PayloadWriter w) => w
        .Put(VtolState).Put(LandedState);
}

/// <summary>The mode in force differs from the intended one during a failsafe.</summary>
public readonly record struct CurrentMode(
    Px4Mode CustomMode = default,
    Px4Mode IntendedCustomMode = default,
    byte StandardMode = 0) : IMessage<CurrentMode>
{
    public static MessageInfo Info => new(Id: 436, CrcExtra: 193, BaseLength: 9, Length: 9);

    public static CurrentMode Read(PayloadReader r) => new(
        r.Take<Px4Mode>(), r.Take<Px4Mode>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(CustomMode).Put(IntendedCustomMode).Put(StandardMode);
}

/// <summary>Which parts of the estimate are valid. A test ratio over 1 means that the sensor is being rejected.</summary>
public readonly record struct EstimatorStatus(
    ulong TimeUs = 0,
    float VelRatio = 0,
    float PosHorizRatio = 0,
    float PosVertRatio = 0,
    float MagRatio = 0,
    float HaglRatio = 0,
    float TasRatio = 0,
    float HorizontalAccuracyM = 0,
    float VerticalAccuracyM = 0,
    EstimatorHealth Flags = default) : IMessage<EstimatorStatus>
{
    public static MessageInfo Info => new(Id: 230, CrcExtra: 163, BaseLength: 42, Length: 42);

    public static EstimatorStatus Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(),
        r.Take<float>(), r.Take<float>(), r.Take<EstimatorHealth>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(VelRatio).Put(PosHorizRatio).Put(PosVertRatio).Put(MagRatio).Put(HaglRatio).Put(TasRatio)
        .Put(HorizontalAccuracyM).Put(VerticalAccuracyM).Put(Flags);
}

/// <summary>
/// A software version packs major, minor, patch and release type, high byte first. PX4 puts its git hash in the custom version.
/// </summary>
public readonly record struct AutopilotVersion(
    ulong Capabilities = 0,
    ulong Uid = 0,
    uint FlightSwVersion = 0,
    uint MiddlewareSwVersion = 0,
    uint OsSwVersion = 0,
    uint BoardVersion = 0,
    ushort VendorId = 0,
    ushort ProductId = 0,
    ulong FlightCustomVersion = 0,
    ulong MiddlewareCustomVersion = 0,
    ulong OsCustomVersion = 0,
    Bytes18 Uid2 = default) : IMessage<AutopilotVersion>
{
    public static MessageInfo Info => new(Id: 148, CrcExtra: 178, BaseLength: 60, Length: 78);

    /// <summary>The id that PX4 SITL gives itself, plus one for each system id above the first.</summary>
    public static ulong SimulatorUid => 0x4954_414C_4449_4E4F;

    public bool IsSimulated => unchecked(Uid - SimulatorUid) < byte.MaxValue;

    /// <summary>Such as "1.17.0" or "1.18.0-beta".</summary>
    public string Release()
    {
        string kind = (byte)FlightSwVersion switch { < 64 => "-dev", < 128 => "-alpha", < 192 => "-beta", < 255 => "-rc", _ => "" };
        return $"{FlightSwVersion >> 24}.{(byte)(FlightSwVersion >> 16)}.{(byte)(FlightSwVersion >> 8)}{kind}";
    }

    public static AutopilotVersion Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<ulong>(), r.Take<uint>(), r.Take<uint>(), r.Take<uint>(), r.Take<uint>(), r.Take<ushort>(),
        r.Take<ushort>(), r.Take<ulong>(), r.Take<ulong>(), r.Take<ulong>(), r.Take<Bytes18>());

    public void Write(PayloadWriter w) => w
        .Put(Capabilities).Put(Uid).Put(FlightSwVersion).Put(MiddlewareSwVersion).Put(OsSwVersion).Put(BoardVersion).Put(VendorId)
        .Put(ProductId).Put(FlightCustomVersion).Put(MiddlewareCustomVersion).Put(OsCustomVersion).Put(Uid2);
}
