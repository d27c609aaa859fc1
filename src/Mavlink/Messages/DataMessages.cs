namespace SafePath.Mavlink;

/// <summary>Up to 50 bytes of UTF-8 for the operator. The chunks of a longer text share a <c>TextId</c> other than 0.</summary>
public readonly record struct StatusText(
    MavSeverity Severity = default,
    string Text = "",
    ushort TextId = 0,
    byte ChunkSeq = 0) : IMessage<StatusText>
{
    public static MessageInfo Info => new(Id: 253, CrcExtra: 83, BaseLength: 51, Length: 54);

    public static StatusText Read(PayloadReader r) => new(
        r.Take<MavSeverity>(), r.Text(50), r.Take<ushort>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(Severity).Text(Text, 50).Put(TextId).Put(ChunkSeq);
}

/// <summary>A number that ground stations can plot.</summary>
public readonly record struct NamedValueFloat(
    uint TimeBootMs = 0,
    float Value = 0,
    string Name = "") : IMessage<NamedValueFloat>
{
    public static MessageInfo Info => new(Id: 251, CrcExtra: 170, BaseLength: 18, Length: 18);

    public static NamedValueFloat Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<float>(), r.Text(10));

    public void Write(PayloadWriter w) => w
        .Put(TimeBootMs).Put(Value).Text(Name, 10);
}

/// <summary>Private data that PX4 forwards. Payload types above 32767 are free for local use.</summary>
public readonly record struct Tunnel(
    ushort PayloadType = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    byte PayloadLength = 0,
    Bytes128 Payload = default) : IMessage<Tunnel>
{
    public static MessageInfo Info => new(Id: 385, CrcExtra: 147, BaseLength: 133, Length: 133);

    public static Tunnel Read(PayloadReader r) => new(
        r.Take<ushort>(), r.Take<byte>(), r.Take<byte>(), r.Take<byte>(), r.Take<Bytes128>());

    public void Write(PayloadWriter w) => w
        .Put(PayloadType).Put(TargetSystem).Put(TargetComponent).Put(PayloadLength).Put(Payload);
}

/// <summary>Carries one MAVLink FTP packet.</summary>
public readonly record struct FileTransferProtocol(
    byte TargetNetwork = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    Bytes251 Payload = default) : IMessage<FileTransferProtocol>
{
    public static MessageInfo Info => new(Id: 110, CrcExtra: 84, BaseLength: 254, Length: 254);

    public static FileTransferProtocol Read(PayloadReader r) => new(
        r.Take<byte>(), r.Take<byte>(), r.Take<byte>(), r.Take<Bytes251>());

    public void Write(PayloadWriter w) => w
        .Put(TargetNetwork).Put(TargetSystem).Put(TargetComponent).Put(Payload);
}
