using System.Numerics;

namespace SafePath.Mavlink;

/// <summary>Which groups of a <see cref="HilSensor"/> hold a new reading.</summary>
[Flags]
internal enum HilFields : uint
{
    None = 0,
    Accelerometer = 0x7,
    Gyroscope = 0x38,
    Magnetometer = 0x1C0,
    Barometer = 0x1A00,
}

/// <summary>A simulator's readings, along the body's forward, right and down. The time of sensor 0 is PX4's boot clock.</summary>
internal readonly record struct HilSensor(
    ulong TimeUs = 0,
    Vector3 SpecificForceMps2 = default,
    Vector3 RatesRadPerS = default,
    Vector3 FieldGauss = default,
    float PressureHpa = 0,
    float DifferentialPressureHpa = 0,
    float PressureAltitudeM = 0,
    float TemperatureC = 0,
    HilFields Updated = default,
    byte Id = 0) : IMessage<HilSensor>
{
    public static MessageInfo Info => new(Id: 107, CrcExtra: 108, BaseLength: 64, Length: 65);

    public static HilSensor Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<Vector3>(), r.Take<Vector3>(), r.Take<Vector3>(), r.Take<float>(), r.Take<float>(), r.Take<float>(),
        r.Take<float>(), r.Take<HilFields>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(SpecificForceMps2).Put(RatesRadPerS).Put(FieldGauss).Put(PressureHpa).Put(DifferentialPressureHpa)
        .Put(PressureAltitudeM).Put(TemperatureC).Put(Updated).Put(Id);
}

/// <summary>A simulator's fix. PX4 takes the time as UTC, and <c>eph</c> and <c>epv</c> as accuracies and not as dilutions.</summary>
internal readonly record struct HilGps(
    ulong TimeUs = 0,
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    ushort HorizontalAccuracyCm = 0,
    ushort VerticalAccuracyCm = 0,
    ushort SpeedCmps = 0,
    short NorthCmps = 0,
    short EastCmps = 0,
    short DownCmps = 0,
    ushort CourseCdeg = 0,
    GpsFix FixType = default,
    byte SatellitesVisible = 0,
    byte Id = 0,
    ushort YawCdeg = 0) : IMessage<HilGps>
{
    public static MessageInfo Info => new(Id: 113, CrcExtra: 124, BaseLength: 36, Length: 39);

    public static HilGps Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(),
        r.Take<short>(), r.Take<short>(), r.Take<short>(), r.Take<ushort>(), r.Take<GpsFix>(), r.Take<byte>(), r.Take<byte>(),
        r.Take<ushort>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(LatDegE7).Put(LonDegE7).Put(AltMm).Put(HorizontalAccuracyCm).Put(VerticalAccuracyCm).Put(SpeedCmps)
        .Put(NorthCmps).Put(EastCmps).Put(DownCmps).Put(CourseCdeg).Put(FixType).Put(SatellitesVisible).Put(Id).Put(YawCdeg);
}

/// <summary>What the autopilot asks of a simulator's motors, each from 0 to 1. Of the 16 outputs a quadrotor has the first four.</summary>
internal readonly record struct HilActuatorControls(
    ulong TimeUs = 0,
    ulong Flags = 0,
    Vector4 Motors = default,
    BaseMode Mode = default) : IMessage<HilActuatorControls>
{
    public static MessageInfo Info => new(Id: 93, CrcExtra: 47, BaseLength: 81, Length: 81);

    public static HilActuatorControls Read(PayloadReader r)
    {
        var (timeUs, flags, outputs) = (r.Take<ulong>(), r.Take<ulong>(), r.Take<Matrix4x4>());
        return new(timeUs, flags, new Vector4(outputs.M11, outputs.M12, outputs.M13, outputs.M14), r.Take<BaseMode>());
    }

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(Flags).Put(Motors).Put(Vector4.Zero).Put(Vector4.Zero).Put(Vector4.Zero).Put(Mode);
}
