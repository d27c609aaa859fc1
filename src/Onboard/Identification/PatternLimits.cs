namespace SafePath.Onboard.Identification;

/// <summary>What the identification pattern keeps within. All are horizontal but the height.</summary>
/// <param name="RadiusM">From where Offboard was selected.</param>
/// <param name="LeastHeightM">Above where the vehicle was armed.</param>
internal sealed record PatternLimits(
    double RadiusM = 20, double SpeedMps = 6, double AccelMps2 = 4, double DurationS = 60, double LeastHeightM = 10);
