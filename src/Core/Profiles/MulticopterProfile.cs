namespace SafePath.Core.Profiles;

/// <summary>A vehicle that answers an acceleration command after a delay and with a lag, as one flown by PX4 does.</summary>
public sealed record MulticopterProfile : VehicleProfile
{
    internal const string ModelName = "multicopter";

    public override string Model => ModelName;

    public required double MaxTiltDeg { get; init; }

    /// <summary>Horizontal deceleration for each m/s of airspeed.</summary>
    public required double DragPerS { get; init; }

    /// <summary>Time constant from commanded to achieved acceleration.</summary>
    public required double LagS { get; init; }

    /// <summary>From the instant a state is sampled until the command computed from it starts to act.</summary>
    public required double DelayS { get; init; }

    /// <summary>Acceleration that lag, delay, drag and wind do not explain, the mismatch observer's corrections included.</summary>
    public required double ModelErrorMps2 { get; init; }

    /// <summary>How far the position estimate's rate may differ from the velocity, after the mismatch observer.</summary>
    public required double PositionRateErrorMps { get; init; }

    /// <summary>Distance between the estimated and the true position: horizontally, and again in height.</summary>
    public required double NavigationErrorM { get; init; }

    /// <summary>
    /// Distance between the planned and the estimated height. The autopilot holds height, so this is monitored and not computed.
    /// </summary>
    public required double VerticalErrorM { get; init; }

    /// <summary>Difference between this vehicle's plan time and the fleet's.</summary>
    public required double ClockErrorS { get; init; }

    public required ReferenceLimits Plan { get; init; }

    /// <summary>Null stands for the envelope that was measured on PX4.</summary>
    public FailsafeEnvelope? Failsafe { get; init; }

    /// <summary>
    /// The vehicle can monitor only its estimate, and counts height from its estimate on the pad. Each may be off by the navigation error.
    /// </summary>
    internal double TrueHeightErrorM => VerticalErrorM + (2 * NavigationErrorM);

    /// <summary>An error of over a metre stands for a receiver without RTK, whose position and height wander within one flight.</summary>
    internal bool Wanders => NavigationErrorM > 1;

    /// <summary>Without corrections a receiver states 1.5 m in height at best, and preflight wants over three times that.</summary>
    internal bool NeedsRtk => NavigationErrorM < 5;
}
