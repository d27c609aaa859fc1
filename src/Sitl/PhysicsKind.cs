namespace SafePath.Sitl;

/// <summary>What moves a multicopter and feeds its sensors.</summary>
public enum PhysicsKind
{
    /// <summary>SafePath's own. Under PX4 the whole fleet shares one lockstep time, and GPS tells the UTC.</summary>
    BuiltIn,

    /// <summary>PX4's own "simulation in hardware", in real time. Its GPS has no UTC.</summary>
    Sih,
}
