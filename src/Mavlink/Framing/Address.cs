namespace SafePath.Mavlink;

/// <summary>One component of one system. As a target, 0 in either place means all.</summary>
public readonly record struct Address(byte System, byte Component)
{
    public static Address GroundStation => new(255, 190);

    public static Address Autopilot(byte system) => new(system, 1);

    public static Address Companion(byte system) => new(system, 191);

    /// <summary>Whether a message with these target fields is meant for this component, by name or as a broadcast.</summary>
    public bool Accepts(byte targetSystem, byte targetComponent) =>
        (targetSystem == 0 || targetSystem == System) && (targetComponent == 0 || targetComponent == Component);

    public override string ToString() => $"{System}/{Component}";
}
