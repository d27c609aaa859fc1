namespace SafePath.Mavlink;

/// <summary>OPEN_DRONE_ID_LOCATION, of which only the time is kept. The other fields are written as zeros.</summary>
/// <param name="InHourS">The UTC of the GPS receiver's latest fix, since the full hour; 65535 if it is unknown.</param>
public readonly record struct OpenDroneIdLocation(float InHourS = 0) : IMessage<OpenDroneIdLocation>
{
    public static MessageInfo Info => new(Id: 12901, CrcExtra: 254, BaseLength: 59, Length: 59);

    public static OpenDroneIdLocation Read(PayloadReader r)
    {
        // Latitude, longitude and three heights come first.
        _ = r.Take<UInt128>();
        _ = r.Take<float>();
        return new(r.Take<float>());
    }

    public void Write(PayloadWriter w) => w
        .Put(UInt128.Zero).Put(0f).Put(InHourS).Put(UInt128.Zero).Put(UInt128.Zero).Put((ushort)0).Put((byte)0);
}
