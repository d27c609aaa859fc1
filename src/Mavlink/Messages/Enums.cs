namespace SafePath.Mavlink;

// Only the values in use are named. Any other value passes through unchanged.

public enum MavType : byte
{
    Generic = 0,
    FixedWing = 1,
    Quadrotor = 2,
    GroundStation = 6,
    OnboardController = 18,
}

public enum MavAutopilot : byte
{
    Generic = 0,
    ArduPilot = 3,

    /// <summary>The sender is not an autopilot.</summary>
    Invalid = 8,
    Px4 = 12,
}

[Flags]
public enum BaseMode : byte
{
    None = 0,
    CustomModeEnabled = 1,
    Armed = 128,
}

public enum MavState : byte
{
    Uninitialised = 0,
    Boot = 1,
    Calibrating = 2,
    Standby = 3,
    Active = 4,

    /// <summary>From an armed PX4: a failsafe is in force.</summary>
    Critical = 5,
    Emergency = 6,
    PowerOff = 7,
    FlightTermination = 8,
}

/// <summary>PX4's mode word: the main mode in bits 16 to 23, the sub-mode above it.</summary>
public enum Px4Mode : uint
{
    None = 0,
    Manual = 0x0001_0000,
    Altitude = 0x0002_0000,
    Position = 0x0003_0000,
    Offboard = 0x0006_0000,
    Stabilized = 0x0007_0000,
    Takeoff = 0x0204_0000,
    Hold = 0x0304_0000,
    Mission = 0x0404_0000,
    Return = 0x0504_0000,
    Land = 0x0604_0000,
}

public enum LandedState : byte
{
    Undefined = 0,
    OnGround = 1,
    InAir = 2,
    TakingOff = 3,
    Landing = 4,
}

[Flags]
public enum Sensors : uint
{
    None = 0,
    Gyro = 1,
    Accelerometer = 2,
    Magnetometer = 4,
    Barometer = 8,
    Gps = 0x20,
    RcReceiver = 0x1_0000,
    Battery = 0x200_0000,

    /// <summary>Healthy when the vehicle could arm in its present mode.</summary>
    PreArmCheck = 0x1000_0000,
}

[Flags]
public enum EstimatorHealth : ushort
{
    None = 0,
    Attitude = 1,
    HorizontalVelocity = 2,
    VerticalVelocity = 4,
    LocalPosition = 8,
    GlobalPosition = 16,
    Height = 32,
    HeightAboveGround = 64,

    /// <summary>PX4 also sets this while the vehicle is at rest.</summary>
    ConstantPosition = 128,
    PredictedLocalPosition = 256,
    PredictedGlobalPosition = 512,
    GpsGlitch = 1024,
    AccelerometerFault = 2048,
}

public enum GpsFix : byte
{
    NoReceiver = 0,
    NoFix = 1,
    Fix2D = 2,
    Fix3D = 3,
    Differential = 4,
    RtkFloat = 5,
    RtkFixed = 6,
}

public enum MavFrame : byte
{
    Global = 0,
    LocalNed = 1,
    BodyNed = 8,
    BodyFrd = 12,
    LocalFrd = 20,
}

/// <summary>A setpoint's type mask: the fields that the autopilot is to ignore.</summary>
[Flags]
public enum SetpointFields : ushort
{
    None = 0,
    North = 1,
    East = 2,
    Down = 4,
    NorthVelocity = 8,
    EastVelocity = 16,
    DownVelocity = 32,
    NorthAcceleration = 64,
    EastAcceleration = 128,
    DownAcceleration = 256,

    /// <summary>Not a field: says that the acceleration is a force, which PX4 rejects.</summary>
    Force = 512,
    Yaw = 1024,
    YawRate = 2048,
    HorizontalPosition = North | East,
    HorizontalVelocity = NorthVelocity | EastVelocity,
    HorizontalAcceleration = NorthAcceleration | EastAcceleration,
    Position = HorizontalPosition | Down,
    Velocity = HorizontalVelocity | DownVelocity,
    Acceleration = HorizontalAcceleration | DownAcceleration,
}

public enum MavCommand : ushort
{
    None = 0,
    ReturnToLaunch = 20,
    Land = 21,
    SetMode = 176,
    ArmDisarm = 400,
    SetMessageInterval = 511,
    RequestMessage = 512,
}

public enum MavResult : byte
{
    Accepted = 0,
    TemporarilyRejected = 1,
    Denied = 2,
    Unsupported = 3,
    Failed = 4,
    InProgress = 5,
    Cancelled = 6,
}

public enum MavSeverity : byte
{
    Emergency = 0,
    Alert = 1,
    Critical = 2,
    Error = 3,
    Warning = 4,
    Notice = 5,
    Info = 6,
    Debug = 7,
}

public enum ParameterType : byte
{
    None = 0,
    Whole32 = 6,
    Real32 = 9,
}
