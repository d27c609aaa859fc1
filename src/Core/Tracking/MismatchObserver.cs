using SafePath.Core.Frames;

namespace SafePath.Core.Tracking;

/// <summary>
/// An autopilot's position estimate does not integrate its velocity estimate; they can disagree for seconds.
/// This follows the difference and adds it to the velocity, so that the pair obeys the error model.
/// </summary>
public sealed class MismatchObserver
{
    /// <summary>Long enough to smooth the estimator's corrections, short enough to follow them. Profiles state what this leaves.</summary>
    private const double TimeConstantS = 0.4;

    private (double TimeS, Enu PositionM, Enu VelocityMps)? _last;
    private Enu _mismatchMps;

    /// <summary>The estimator has been reset, so its next position says nothing of a rate.</summary>
    internal void SkipStep() => _last = null;

    public Enu CorrectedVelocityMps(double timeS, Enu positionM, Enu velocityMps)
    {
        if (_last is { } last && timeS > last.TimeS)
        {
            double stepS = timeS - last.TimeS;
            Enu seenMps = ((positionM - last.PositionM) / stepS) - ((velocityMps + last.VelocityMps) / 2);
            _mismatchMps += (1 - Math.Exp(-stepS / TimeConstantS)) * (seenMps - _mismatchMps);
        }

        _last = (timeS, positionM, velocityMps);
        return velocityMps + _mismatchMps;
    }
}
