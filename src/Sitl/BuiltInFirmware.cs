namespace SafePath.Sitl;

/// <summary>The firmware that the built-in autopilot acts as.</summary>
public enum BuiltInFirmware
{
    Px4V117,
    Px4V114,

    /// <summary>As on most boards, which have no CURRENT_MODE.</summary>
    Px4V115,
    Px4V116,
    Px4V118,

    /// <summary>PX4's development branch in April 2026, between 1.17 and 1.18.</summary>
    Px4April2026,
}
