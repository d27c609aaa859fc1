namespace SafePath.Mavlink;

/// <summary>A command. <c>Confirmation</c> counts the repeats.</summary>
public readonly record struct CommandLong(
    float Param1 = 0,
    float Param2 = 0,
    float Param3 = 0,
    float Param4 = 0,
    float Param5 = 0,
    float Param6 = 0,
    float Param7 = 0,
    MavCommand Command = default,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    byte Confirmation = 0) : IMessage<CommandLong>
{
    public static MessageInfo Info => new(Id: 76, CrcExtra: 152, BaseLength: 33, Length: 33);

    public static CommandLong Read(PayloadReader r) => new(
        r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(), r.Take<float>(),
        r.Take<MavCommand>(), r.Take<byte>(), r.Take<byte>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(Param1).Put(Param2).Put(Param3).Put(Param4).Put(Param5).Put(Param6).Put(Param7).Put(Command).Put(TargetSystem)
        .Put(TargetComponent).Put(Confirmation);
}

/// <summary>The answer to a command. Older senders leave the target at 0.</summary>
public readonly record struct CommandAck(
    MavCommand Command = default,
    MavResult Result = default,
    byte ProgressPercent = 0,
    int ResultParam2 = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0) : IMessage<CommandAck>
{
    public static MessageInfo Info => new(Id: 77, CrcExtra: 143, BaseLength: 3, Length: 10);

    public static CommandAck Read(PayloadReader r) => new(
        r.Take<MavCommand>(), r.Take<MavResult>(), r.Take<byte>(), r.Take<int>(), r.Take<byte>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(Command).Put(Result).Put(ProgressPercent).Put(ResultParam2).Put(TargetSystem).Put(TargetComponent);
}

/// <summary>Asks for a parameter by index, or by name if the index is -1.</summary>
public readonly record struct ParamRequestRead(
    short Index = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    string Name = "") : IMessage<ParamRequestRead>
{
    public static MessageInfo Info => new(Id: 20, CrcExtra: 214, BaseLength: 20, Length: 20);

    public static ParamRequestRead Read(PayloadReader r) => new(
        r.Take<short>(), r.Take<byte>(), r.Take<byte>(), r.Text(16));

    public void Write(PayloadWriter w) => w
        .Put(Index).Put(TargetSystem).Put(TargetComponent).Text(Name, 16);
}

/// <summary>A parameter's value, kept as raw bits because PX4 copies integers into the float field.</summary>
public readonly record struct ParamValue(
    uint ValueBits = 0,
    ushort Count = 0,
    ushort Index = 0,
    string Name = "",
    ParameterType Type = default) : IMessage<ParamValue>
{
    public static MessageInfo Info => new(Id: 22, CrcExtra: 220, BaseLength: 25, Length: 25);

    public ParameterValue Value => new(Type, ValueBits);

    public static ParamValue Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<ushort>(), r.Take<ushort>(), r.Text(16), r.Take<ParameterType>());

    public void Write(PayloadWriter w) => w
        .Put(ValueBits).Put(Count).Put(Index).Text(Name, 16).Put(Type);
}

/// <summary>Sets a parameter. PX4 ignores it unless the type is the parameter's own.</summary>
public readonly record struct ParamSet(
    uint ValueBits = 0,
    byte TargetSystem = 0,
    byte TargetComponent = 0,
    string Name = "",
    ParameterType Type = default) : IMessage<ParamSet>
{
    public static MessageInfo Info => new(Id: 23, CrcExtra: 168, BaseLength: 23, Length: 23);

    public ParameterValue Value => new(Type, ValueBits);

    public static ParamSet Read(PayloadReader r) => new(
        r.Take<uint>(), r.Take<byte>(), r.Take<byte>(), r.Text(16), r.Take<ParameterType>());

    public void Write(PayloadWriter w) => w
        .Put(ValueBits).Put(TargetSystem).Put(TargetComponent).Text(Name, 16).Put(Type);
}

/// <summary>A joystick, without the message's extensions. Throttle runs from 0 to 1000, and the other sticks from -1000.</summary>
public readonly record struct ManualControl(
    short Pitch = 0,
    short Roll = 0,
    short Throttle = 0,
    short Yaw = 0,
    ushort Buttons = 0,
    byte TargetSystem = 0) : IMessage<ManualControl>
{
    public static MessageInfo Info => new(Id: 69, CrcExtra: 243, BaseLength: 11, Length: 11);

    public static ManualControl Read(PayloadReader r) => new(
        r.Take<short>(), r.Take<short>(), r.Take<short>(), r.Take<short>(), r.Take<ushort>(), r.Take<byte>());

    public void Write(PayloadWriter w) => w
        .Put(Pitch).Put(Roll).Put(Throttle).Put(Yaw).Put(Buttons).Put(TargetSystem);
}
