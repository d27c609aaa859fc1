using System.Numerics;

namespace SafePath.Mavlink;

/// <summary>Euler angles from north-east-down to the body, and body rates.</summary>
public readonly record struct Attitude(
    uint TimeBootMs = 0,
    float RollRad = 0,
    float PitchRad = 0,
    float YawRad = 0,
    float RollRateRadPerS = 0,
    float PitchRateRadPerS = 0,
    float YawRateRadPerS = 0) : IMessage<Attitude>
{
    public static MessageInfo Info => new(Id: 30, CrcExtra: 39, BaseLength: 28, Length: 28);

    public static Attitude Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>());

    public void Write(PayloadWriter w) => w
        .Put(TimeBootMs).Put(RollRad).Put(PitchRad).Put(YawRad).Put(RollRateRadPerS).Put(PitchRateRadPerS).Put(YawRateRadPerS);
}

/// <summary>The estimate in the vehicle's own local frame. PX4 sends it even when it is invalid.</summary>
public readonly record struct LocalPositionNed(
    uint TimeBootMs = 0,
    float NorthM = 0,
    float EastM = 0,
    float DownM = 0,
    float NorthMps = 0,
    float EastMps = 0,
    float DownMps = 0) : IMessage<LocalPositionNed>
{
    public static MessageInfo Info => new(Id: 32, CrcExtra: 185, BaseLength: 28, Length: 28);

    public static LocalPositionNed Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>());

    public void Write(PayloadWriter w) => w
        .Put(TimeBootMs).Put(NorthM).Put(EastM).Put(DownM).Put(NorthMps).Put(EastMps).Put(DownMps);
}

/// <summary>The estimate with its sample time since boot. Position is in <c>FrameId</c> and velocity in <c>ChildFrameId</c>.</summary>
public readonly record struct Odometry(
    ulong TimeUs = 0,
    float XM = 0,
    float YM = 0,
    float ZM = 0,
    Quaternion Attitude = default,
    float VxMps = 0,
    float VyMps = 0,
    float VzMps = 0,
    float RollRateRadPerS = 0,
    float PitchRateRadPerS = 0,
    float YawRateRadPerS = 0,
    Floats21 PoseCovariance = default,
    Floats21 VelocityCovariance = default,
    MavFrame FrameId = default,
    MavFrame ChildFrameId = default,
    byte ResetCounter = 0,
    byte EstimatorType = 0,
    sbyte QualityPercent = 0) : IMessage<Odometry>
{
    public static MessageInfo Info => new(Id: 331, CrcExtra: 91, BaseLength: 230, Length: 233);

    public static Odometry Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Quaternion(), r.Take<float>(), r.Take<float>(),
        r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<Floats21>(), r.Take<Floats21>(),
        r.Take<MavFrame>(), r.Take<MavFrame>(), r.Take<byte>(), r.Take<byte>(), r.Take<sbyte>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(XM).Put(YM).Put(ZM).Quaternion(Attitude).Put(VxMps).Put(VyMps).Put(VzMps).Put(RollRateRadPerS)
        .Put(PitchRateRadPerS).Put(YawRateRadPerS).Put(PoseCovariance).Put(VelocityCovariance).Put(FrameId).Put(ChildFrameId)
        .Put(ResetCounter).Put(EstimatorType).Put(QualityPercent);
}

/// <summary>An Offboard setpoint. PX4 treats NaN as it does a field named in <c>Ignore</c>.</summary>
public readonly record struct SetPositionTargetLocalNed(
    uint TimeBootMs = 0,
    float NorthM = 0,
    float EastM = 0,
    float DownM = 0,
    float NorthMps = 0,
    float EastMps = 0,
    float DownMps = 0,
    float NorthMps2 = 0,
    float EastMps2 = 0,
    float DownMps2 = 0,
    float YawRad = 0,
    float YawRateRadPerS = 0,
    SetpointFields Ignore = default,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    MavFrame CoordinateFrame = default) : IMessage<SetPositionTargetLocalNed>
{
    public static MessageInfo Info => new(Id: 84, CrcExtra: 143, BaseLength: 53, Length: 53);

    public static SetPositionTargetLocalNed Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(),
        r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<SetpointFields>(),
        r.Take<byte>(), r.Take<byte>(), r.Take<MavFrame>());

    public void Write(PayloadWriter w) => w
        .Put(TimeBootMs).Put(NorthM).Put(EastM).Put(DownM).Put(NorthMps).Put(EastMps).Put(DownMps).Put(NorthMps2).Put(EastMps2)
        .Put(DownMps2).Put(YawRad).Put(YawRateRadPerS).Put(Ignore).Put(TargetSystem).Put(TargetComponent).Put(CoordinateFrame);
}

/// <summary>A simulator's true state. PX4 leaves the time at 0 and sends the accelerations in whole m/s².</summary>
public readonly record struct HilStateQuaternion(
    ulong TimeUs = 0,
    Quaternion Attitude = default,
    float RollRateRadPerS = 0,
    float PitchRateRadPerS = 0,
    float YawRateRadPerS = 0,
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    short NorthCmps = 0,
    short EastCmps = 0,
    short DownCmps = 0,
    ushort IndicatedAirspeedCmps = 0,
    ushort TrueAirspeedCmps = 0,
    short XAccMilliG = 0,
    short YAccMilliG = 0,
    short ZAccMilliG = 0) : IMessage<HilStateQuaternion>
{
    public static MessageInfo Info => new(Id: 115, CrcExtra: 4, BaseLength: 64, Length: 64);

    public static HilStateQuaternion Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Quaternion(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<int>(), r.Take<int>(),
        r.Take<int>(), r.Take<short>(), r.Take<short>(), r.Take<short>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<short>(),
        r.Take<short>(), r.Take<short>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Quaternion(Attitude).Put(RollRateRadPerS).Put(PitchRateRadPerS).Put(YawRateRadPerS).Put(LatDegE7)
        .Put(LonDegE7).Put(AltMm).Put(NorthCmps).Put(EastCmps).Put(DownCmps).Put(IndicatedAirspeedCmps).Put(TrueAirspeedCmps)
        .Put(XAccMilliG).Put(YAccMilliG).Put(ZAccMilliG);
}
