using System.Numerics;

namespace SafePath.Mavlink;

/// <summary>The estimate on the globe. Altitude is above mean sea level, relative altitude above home.</summary>
public readonly record struct GlobalPositionInt(
    uint TimeBootMs = 0,
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    int RelativeAltMm = 0,
    short NorthCmps = 0,
    short EastCmps = 0,
    short DownCmps = 0,
    ushort HeadingCdeg = 0) : IMessage<GlobalPositionInt>
{
    public static MessageInfo Info => new(Id: 33, CrcExtra: 104, BaseLength: 28, Length: 28);

    public static GlobalPositionInt Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<short>(), r.Take<short>(),
        r.Take<short>(), r.Take<ushort>());

    public void Write(PayloadWriter w) => w
        .Put(TimeBootMs).Put(LatDegE7).Put(LonDegE7).Put(AltMm).Put(RelativeAltMm).Put(NorthCmps).Put(EastCmps).Put(DownCmps)
        .Put(HeadingCdeg);
}

/// <summary>The receiver's own fix. The time is UTC or time since boot; only its size tells which.</summary>
public readonly record struct GpsRawInt(
    ulong TimeUs = 0,
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    ushort HdopE2 = 0,
    ushort VdopE2 = 0,
    ushort SpeedCmps = 0,
    ushort CourseCdeg = 0,
    GpsFix FixType = default,
    byte SatellitesVisible = 0,
    int AltEllipsoidMm = 0,
    uint HorizontalAccuracyMm = 0,
    uint VerticalAccuracyMm = 0,
    uint SpeedAccuracyMmps = 0,
    uint HeadingAccuracyDegE5 = 0,
    ushort YawCdeg = 0) : IMessage<GpsRawInt>
{
    public static MessageInfo Info => new(Id: 24, CrcExtra: 24, BaseLength: 30, Length: 52);

    public static GpsRawInt Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<ushort>(), r.Take<ushort>(), r.Take<ushort>(),
        r.Take<ushort>(), r.Take<GpsFix>(), r.Take<byte>(), r.Take<int>(), r.Take<uint>(), r.Take<uint>(), r.Take<uint>(),
        r.Take<uint>(), r.Take<ushort>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUs).Put(LatDegE7).Put(LonDegE7).Put(AltMm).Put(HdopE2).Put(VdopE2).Put(SpeedCmps).Put(CourseCdeg).Put(FixType)
        .Put(SatellitesVisible).Put(AltEllipsoidMm).Put(HorizontalAccuracyMm).Put(VerticalAccuracyMm).Put(SpeedAccuracyMmps)
        .Put(HeadingAccuracyDegE5).Put(YawCdeg);
}

/// <summary>Where the vehicle's local frame has its origin. PX4 sends it only on a change or on request.</summary>
public readonly record struct GpsGlobalOrigin(
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    ulong TimeUs = 0) : IMessage<GpsGlobalOrigin>
{
    public static MessageInfo Info => new(Id: 49, CrcExtra: 39, BaseLength: 12, Length: 20);

    public static GpsGlobalOrigin Read(PayloadReader r) => new(
        r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<ulong>());

    public void Write(PayloadWriter w) => w
        .Put(LatDegE7).Put(LonDegE7).Put(AltMm).Put(TimeUs);
}

/// <summary>Where Return leads. It is not the local frame's origin.</summary>
public readonly record struct HomePosition(
    int LatDegE7 = 0,
    int LonDegE7 = 0,
    int AltMm = 0,
    float NorthM = 0,
    float EastM = 0,
    float DownM = 0,
    Quaternion Attitude = default,
    float ApproachNorthM = 0,
    float ApproachEastM = 0,
    float ApproachDownM = 0,
    ulong TimeUs = 0) : IMessage<HomePosition>
{
    public static MessageInfo Info => new(Id: 242, CrcExtra: 104, BaseLength: 52, Length: 60);

    public static HomePosition Read(PayloadReader r) => new(
        r.Take<int>(), r.Take<int>(), r.Take<int>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Quaternion(),
        r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<ulong>());

    public void Write(PayloadWriter w) => w
        .Put(LatDegE7).Put(LonDegE7).Put(AltMm).Put(NorthM).Put(EastM).Put(DownM).Quaternion(Attitude).Put(ApproachNorthM)
        .Put(ApproachEastM).Put(ApproachDownM).Put(TimeUs);
}
