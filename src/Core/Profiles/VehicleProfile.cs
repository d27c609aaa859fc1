namespace SafePath.Core.Profiles;

/// <summary>What is assumed of a vehicle and its surroundings. The guarantee holds only while all of it is true.</summary>
public abstract record VehicleProfile
{
    private protected VehicleProfile()
    {
    }

    /// <summary>The model's name, as files spell it.</summary>
    public abstract string Model { get; }

    public required double ControlPeriodS { get; init; }

    public required double WindMps { get; init; }

    /// <summary>The horizontal bound asked for. Without it the smallest is found.</summary>
    public double? ErrorBoundM { get; init; }
}
