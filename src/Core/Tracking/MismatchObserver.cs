using SafePath.Core.Frames;

namespace SafePath.Core.Tracking;

/// <summary>
/// PX4's position estimate does not integrate its velocity estimate; they can disagree for seconds.
/// This follows the difference and adds it to the velocity, so that the pair obeys the error model.
/// </summary>
public sealed class MismatchObserver(double timeConstantS)
{
    private (double TimeS, Enu PositionM, Enu VelocityMps)? _last;
    private Enu _mismatchMps;

    public MismatchObserver(MulticopterTable table)
        : this(table.Law.Settings.ObserverS)
    {
    }

    public Enu CorrectedVelocityMps(double timeS, Enu positionM, Enu velocityMps)
    {
        if (_last is { } last && timeS > last.TimeS)
        {
            double stepS = timeS - last.TimeS;
            Enu seenMps = ((positionM - last.PositionM) / stepS) - ((velocityMps + last.VelocityMps) / 2);
            _mismatchMps += (1 - Math.Exp(-stepS / timeConstantS)) * (seenMps - _mismatchMps);
        }

        _last = (timeS, positionM, velocityMps);
        return velocityMps + _mismatchMps;
    }
}
