using SafePath.Mavlink;

namespace SafePath.Sitl.Unicycles.Service;

/// <summary>How the simulator's kinematic vehicle announces itself, and no real autopilot does.</summary>
internal static class KinematicHeartbeat
{
    /// <summary>MAVLink assigns this number to no autopilot.</summary>
    private const MavAutopilot Autopilot = (MavAutopilot)213;

    /// <summary>"UNIC" on the wire.</summary>
    private const Px4Mode Mode = (Px4Mode)0x4349_4E55;

    public static Heartbeat Of(bool flying) =>
        new(Mode, MavType.Generic, Autopilot, flying ? BaseMode.Armed : BaseMode.None, flying ? MavState.Active : MavState.Standby);

    public static bool Matches(in Heartbeat heartbeat) => heartbeat is { Type: MavType.Generic, Autopilot: Autopilot, CustomMode: Mode };
}
