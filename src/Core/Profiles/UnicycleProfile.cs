namespace SafePath.Core.Profiles;

/// <summary>The forward speeds and the turn rate, to either side, that a unicycle may use.</summary>
public sealed record UnicycleLimits(double MinSpeedMps, double MaxSpeedMps, double TurnRateRadS);

/// <summary>
/// The paper's vehicle: speed and turn rate act at once, and wind adds to velocity. It flies level, knows its state exactly,
/// and exists only between departure and arrival.
/// </summary>
public sealed record UnicycleProfile : VehicleProfile
{
    internal const string ModelName = "unicycle";

    public override string Model => ModelName;

    /// <summary>All that the vehicle can do.</summary>
    public required UnicycleLimits Limits { get; init; }

    /// <summary>The disturbance that adds to the turn rate.</summary>
    public required double TurnErrorRadS { get; init; }

    /// <summary>The share of <see cref="Limits"/> that a tracked reference may use.</summary>
    public required UnicycleLimits Plan { get; init; }
}
