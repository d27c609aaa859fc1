namespace SafePath.Mavlink;

/// <summary>The commands in use, without a target: <see cref="CommandClient"/> adds it.</summary>
public static class Commands
{
    public static CommandLong Arm => new(Command: MavCommand.ArmDisarm, Param1: 1);

    /// <summary>PX4 refuses this in flight.</summary>
    public static CommandLong Disarm => new(Command: MavCommand.ArmDisarm, Param1: 0);

    public static CommandLong SetMode(Px4Mode mode) => new(
        Command: MavCommand.SetMode, Param1: (float)BaseMode.CustomModeEnabled,
        Param2: (byte)((uint)mode >> 16), Param3: (uint)mode >> 24);

    /// <summary>Applies to the link that it is sent on. Zero restores the default rate.</summary>
    public static CommandLong SetMessageInterval(uint messageId, TimeSpan interval) =>
        new(Command: MavCommand.SetMessageInterval, Param1: messageId, Param2: (float)interval.TotalMicroseconds);

    public static CommandLong StopMessage(uint messageId) => new(Command: MavCommand.SetMessageInterval, Param1: messageId, Param2: -1);

    public static CommandLong RequestMessage(uint messageId) => new(Command: MavCommand.RequestMessage, Param1: messageId);
}
