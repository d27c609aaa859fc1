using SafePath.Core.Plans;

namespace SafePath.Ground.Control;

/// <summary>What a <see cref="GroundStation"/> is opened with.</summary>
public sealed class GroundStationOptions
{
    /// <summary>The links to the vehicles, such as <c>serial:///dev/ttyUSB0:57600</c> or <c>udpin://127.0.0.1:14550</c>.</summary>
    public required IReadOnlyList<string> Links { get; init; }

    /// <summary>The plans to upload and start. Without them the station can only watch and abort.</summary>
    public FleetPlan? Plan { get; init; }

    /// <summary>
    /// The file of the operator's private key. Without it the station can only watch. Each start is noted beside this file, so that a later
    /// program or <c>safepath abort</c> can abort even a vehicle that it does not hear.
    /// </summary>
    public string? KeyPath { get; init; }
}
