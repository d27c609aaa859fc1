using SafePath.Core.Signing;

namespace SafePath.Sitl.Live;

/// <summary>What a <see cref="LiveSimulator"/> is started with.</summary>
public sealed class LiveSimulatorOptions
{
    /// <summary>The public half of the operator's key. The vehicles take only what it has signed.</summary>
    public required PublicKey TrustedKey { get; init; }

    /// <summary>Where the report, the true positions and the logs of a flight are written.</summary>
    public required string OutputFolder { get; init; }

    /// <summary>The UDP port on loopback that the fleet sends to. Null takes a free one.</summary>
    public int? GroundPort { get; init; }

    /// <summary>
    /// How many times as fast as real time the built-in physics runs while a vehicle is in the air, from 1 to 1000. Above 1 the ground
    /// cannot tell the age of a status, and so shows the guarantee as unknown.
    /// </summary>
    public double Speed { get; init; } = 1;

    /// <summary>The wind, the GPS receiver, the autopilot and a fault, for one run.</summary>
    public SitlOptions Conditions { get; init; } = new();

    /// <summary>Is told what the vehicles announce. It is called on the simulator's thread, so it must be quick and not throw.</summary>
    public Action<string>? Progress { get; init; }
}
