namespace SafePath.Core.Protocol;

// These numbers are on the wire: add new ones, change none.

/// <summary>The preflight checks.</summary>
public enum Check : byte
{
    Autopilot = 0,
    VehicleType = 1,
    Disarmed = 2,
    Plan = 3,
    Estimator = 4,
    Utc = 5,
    State = 6,
    StatePeriod = 7,
    Origin = 8,
    Pad = 9,
    Altitude = 10,
    Landed = 11,
    GpsFix = 12,
    HorizontalAccuracy = 13,
    VerticalAccuracy = 14,
    Latency = 15,
    ModePeriod = 16,
    Clock = 17,
    Battery = 18,
    OffboardLossTime = 19,
    OffboardLossAction = 20,
    StickOverride = 21,
    StickLossAction = 22,
    GroundLossAction = 23,
    LowBatteryAction = 24,
    TiltLimit = 25,
    SpeedLimit = 26,
    ClimbLimit = 27,
    DescentLimit = 28,
    Temperature = 29,
    UnderVoltage = 30,
    Consent = 31,
    Firmware = 32,
    ReceiverAccuracy = 33,
    ReceiverHeightAccuracy = 34,

    /// <summary>Counts the unfit ones among the autopilot's parameters that have no check of their own.</summary>
    Parameters = 35,
    PositionGain = 36,
}

public enum CheckState : byte
{
    /// <summary>The value or its limit is not known yet, which stops a start as a failure does.</summary>
    Unknown = 0,
    Pass = 1,
    Fail = 2,
}
