using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Checking.Margins;

/// <summary>
/// The room that a stop needs, wherever it begins. The planner and the vehicle have their own formulas for it. No figure here shrinks
/// as the speed, the height or the climb rate grows, so the greatest of those in a span of time give a reserve for all of it.
/// </summary>
/// <param name="rampS">How long a planned stop takes to come to rest.</param>
internal sealed class ReserveMargins(MulticopterProfile profile, Tube tube, double rampS)
{
    private readonly FailsafeEnvelope _envelope = FailsafeEnvelope.Of(profile);
    private readonly double _verticalMps2 = TubeMargins.RouteVerticalAccelMps2(profile);
    private readonly double _handOverM = TubeMargins.HighestHandOverM(profile);

    /// <summary>The vehicle may be anywhere in its column when the failsafe begins, and strays from there.</summary>
    public double RadiusM(double speedMps) => tube.ColumnRadiusM + (_envelope.StrayM + (speedMps * _envelope.StrayS));

    /// <summary>The seconds of flight at this speed that go as far as the failsafe can. Its braking averages half the speed.</summary>
    public double AheadS(double speedMps) => _envelope.RunOnS + (0.5 * speedMps / _envelope.BrakeMps2);

    /// <summary>Covers both the autopilot's failsafe and a planned stop, so each figure is the worse of the two.</summary>
    public Ceiling CeilingOver(double heightM, double upMps)
    {
        double fastMps = Math.Min(profile.Plan.DescentMps, _envelope.SinkMps);
        double slowMps = Math.Min(fastMps, Math.Min(GroundRules.TouchdownMps, _envelope.LandMps));
        double climbMps = Math.Max(upMps, 0), levelsS = climbMps / _verticalMps2;
        double peakM = heightM + Math.Max(climbMps * _envelope.RunOnS, climbMps / 2 * levelsS);
        double fastM = Math.Max(0, peakM - Math.Max(_handOverM, _envelope.SlowBelowM));

        // A planned stop loses time as it gathers its sink rate, and as it sheds some for the hand-back.
        double gathersS = fastMps / _verticalMps2, shedMps = Math.Max(0, fastMps - GroundRules.TouchdownMps);
        double lostM = (fastMps / 2 * gathersS) + (shedMps / 2 * (shedMps / _verticalMps2));
        double sinksS = levelsS + Math.Max(_envelope.HoldS, lostM / fastMps);

        // It goes below the hand-over height only once it is at rest, and may have to gather its sink rate again there.
        double slowsS = profile.ClockErrorS + Math.Max(sinksS + (fastM / fastMps), rampS + gathersS);
        double topM = peakM + tube.HalfHeightM;
        return new Ceiling(topM, slowsS, topM - fastM, fastMps, slowMps);
    }
}

/// <summary>A reserve's top. It holds, sinks fast until <paramref name="SlowsS"/> after the stop began, and then slowly.</summary>
/// <param name="SlowsM">Its height at that time.</param>
internal readonly record struct Ceiling(double TopM, double SlowsS, double SlowsM, double FastMps, double SlowMps)
{
    /// <summary>When it reaches the ground.</summary>
    public double DownS => SlowsS + (Math.Max(0, SlowsM) / SlowMps);

    public double AtM(double elapsedS) => Math.Min(TopM, SinkingM(elapsedS));

    /// <summary>As if it had always been sinking. That is convex in time, and never under the true top.</summary>
    public double SinkingM(double elapsedS)
    {
        double m = SlowsM + ((SlowsS - elapsedS) * (elapsedS < SlowsS ? FastMps : SlowMps));
        return m < 0 ? 0 : m;
    }
}
