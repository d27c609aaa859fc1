namespace SafePath.Sitl;

/// <summary>The receiver that the simulated multicopters carry.</summary>
public enum GpsKind
{
    /// <summary>With corrections from a base station: centimetres.</summary>
    Rtk,

    /// <summary>Without corrections. Its error wanders by metres over minutes, whatever the profile assumes.</summary>
    Standard,
}
