using SafePath.Core.Frames;
using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>
/// Sizes one vehicle's reserves. The autopilot's failsafe stays in the reserve of the instant at which the setpoints ended. A planned
/// stop is a late flight along the path, so it stays in the reserves of the instants whose places it passes. The checker sizes its own.
/// </summary>
internal sealed class Reserves(MulticopterProfile profile, Tube tube)
{
    private readonly FailsafeEnvelope _envelope = FailsafeEnvelope.Of(profile);
    private readonly double _verticalMps2 = RouteRules.VerticalAccelMps2(profile);
    private readonly double _rampS = StopRules.RampS(profile);
    private readonly double _handOverM = GroundRules.HighestHandOverM(profile);

    public double RadiusM(double speedMps) => tube.ColumnRadiusM + _envelope.StrayM + (_envelope.StrayS * speedMps);

    /// <summary>The reserve's line is as long as this much flight at the same speed.</summary>
    public double AheadS(double speedMps) => _envelope.RunOnS + (speedMps / (2 * _envelope.BrakeMps2));

    /// <param name="timeS">From the departure to the arrival. A vehicle that never leaves has stopped at its departure.</param>
    public Reserve At(double timeS, Enu positionM, Enu velocityMps)
    {
        double speedMps = velocityMps.HorizontalLength, climbMps = Math.Max(0, velocityMps.Up);
        double sinkMps = Math.Min(_envelope.SinkMps, profile.Plan.DescentMps);
        double landMps = Math.Min(sinkMps, Math.Min(_envelope.LandMps, GroundRules.TouchdownMps));
        double slowM = Math.Max(_envelope.SlowBelowM, _handOverM);
        double peakM = positionM.Up + (climbMps * Math.Max(_envelope.RunOnS, climbMps / (2 * _verticalMps2)));

        // A planned stop sinks while it brakes, but slows for the hand-over height, and waits there until it is at rest.
        double slowingMps = Math.Max(0, sinkMps - GroundRules.TouchdownMps);
        double lostS = (sinkMps + (slowingMps * slowingMps / sinkMps)) / (2 * _verticalMps2);
        double turnS = (climbMps / _verticalMps2) + Math.Max(_envelope.HoldS, lostS);
        double restS = _rampS + (sinkMps / _verticalMps2) - (Math.Max(0, peakM - slowM) / sinkMps);
        return new Reserve(
            timeS,
            positionM.Horizontal,
            (positionM + (AheadS(speedMps) * velocityMps)).Horizontal,
            RadiusM(speedMps),
            peakM + tube.HalfHeightM,
            timeS + Math.Max(turnS, restS) + profile.ClockErrorS,
            sinkMps,
            slowM + tube.HalfHeightM,
            landMps);
    }
}
