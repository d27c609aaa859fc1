namespace SafePath.Core.Profiles;

/// <summary>The share of the vehicle's authority that plans may use. Speed, acceleration and jerk are horizontal magnitudes.</summary>
public sealed record ReferenceLimits(double SpeedMps, double AccelMps2, double JerkMps3, double ClimbMps, double DescentMps)
{
    /// <summary>PX4 scales horizontal acceleration by (g + vertical acceleration) / g; this keeps the effect near 5 %.</summary>
    public const double VerticalAccelMps2 = 0.5;
}
