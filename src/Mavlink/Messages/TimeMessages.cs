namespace SafePath.Mavlink;

/// <summary>The sender's wall clock and its time since boot, read together.</summary>
public readonly record struct SystemTime(
    ulong TimeUnixUs = 0,
    uint TimeBootMs = 0) : IMessage<SystemTime>
{
    public static MessageInfo Info => new(Id: 2, CrcExtra: 137, BaseLength: 12, Length: 12);

    public static SystemTime Read(PayloadReader r) => new(
        r.Take<ulong>(), r.Take<uint>());

    public void Write(PayloadWriter w) => w
        .Put(TimeUnixUs).Put(TimeBootMs);
}

/// <summary>A request has <c>ResponderNs</c> 0. The reply fills it in and echoes <c>RequesterNs</c>.</summary>
public readonly record struct Timesync(
    long ResponderNs = 0,
    long RequesterNs = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0) : IMessage<Timesync>
{
    public static MessageInfo Info => new(Id: 111, CrcExtra: 34, BaseLength: 16, Length: 18);

    public static Timesync Read(PayloadReader r) => new(
        r.Take<long>(), r.Take<long>(), r.Take<byte>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(ResponderNs).Put(RequesterNs).Put(TargetSystem).Put(TargetComponent);
}
