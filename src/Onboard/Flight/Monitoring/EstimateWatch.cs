using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>Compares each estimate with the one before, so that a jump is seen before anything is computed from it.</summary>
internal sealed class EstimateWatch(Guarantee guarantee, double swerveMps2, StateSample first)
{
    /// <summary>Twice the largest step that a real estimator's position has been seen to take beside its velocity.</summary>
    private const double NoiseM = 0.15;

    private const double NoiseMps = 0.5;

    /// <summary>How far the rate of the position can differ from its velocity.</summary>
    private const double MismatchMps = 1;

    /// <summary>A stamp can be off by one of the estimator's cycles.</summary>
    private const double StampS = 0.008;

    /// <summary>A switch between estimators can count twice. A third reset within this time is an estimator that does not settle.</summary>
    private const double RestlessS = 5;

    private StateSample _last = first;
    private (BootTime? Last, BootTime? Before) _resetsAt;

    /// <param name="touchingDown">The ground stops the vehicle abruptly, and the estimator then corrects its height.</param>
    public void Watch(in StateSample sample, TimeSpan now, FlightPhase phase, bool touchingDown)
    {
        double stepS = sample.Time - _last.Time;
        Enu meanMps = (Vector(sample.VelocityMps) + Vector(_last.VelocityMps)) / 2;
        Enu jumpM = Vector(sample.PositionM) - Vector(_last.PositionM) - (stepS * meanMps);
        double sizeM = touchingDown ? jumpM.HorizontalLength : jumpM.Length;
        double allowedM = NoiseM + (StampS * meanMps.Length) + (MismatchMps * stepS) + (swerveMps2 * stepS * stepS / 4);
        bool jolted = phase is FlightPhase.Capturing or FlightPhase.Tracking
            && (Vector(sample.VelocityMps) - Vector(_last.VelocityMps)).HorizontalLength > NoiseMps + (swerveMps2 * stepS);
        bool reset = sample.Resets != _last.Resets;
        _last = sample;
        if (sizeM > allowedM || jolted)
        {
            guarantee.Lose(Cause.EstimateJump, sizeM);
        }
        else if (reset && phase == FlightPhase.Tracking && IsRestless(sample.Time))
        {
            guarantee.Lose(Cause.EstimatorReset);
        }
        else
        {
            // A step too small to be a jump is an error like any other, which the set or the column is checked to hold.
            guarantee.WarnIf(reset, Warnings.EstimatorReset, now);
        }
    }

    private bool IsRestless(BootTime resetAt)
    {
        bool restless = resetAt - _resetsAt.Before <= RestlessS;
        _resetsAt = (resetAt, _resetsAt.Last);
        return restless;
    }

    private static Enu Vector(Ned vector) => new(vector.East, vector.North, -vector.Down);
}
