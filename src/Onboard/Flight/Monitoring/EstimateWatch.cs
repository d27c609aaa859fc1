using SafePath.Core.Frames;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight.Monitoring;

/// <summary>Compares each estimate with the one before, so that a jump is seen before anything is computed from it.</summary>
internal sealed class EstimateWatch(Guarantee guarantee, double swerveMps2, StateSample first)
{
    /// <summary>Twice the largest step that PX4's position has been seen to take beside its velocity.</summary>
    private const double NoiseM = 0.15;

    private const double NoiseMps = 0.5;

    /// <summary>How far the rate of PX4's position can differ from its velocity.</summary>
    private const double MismatchMps = 1;

    /// <summary>A stamp can be off by one of the estimator's cycles.</summary>
    private const double StampS = 0.008;

    private StateSample _last = first;

    /// <param name="touchingDown">The ground stops the vehicle abruptly, and PX4 then corrects its height.</param>
    public void Watch(in StateSample sample, TimeSpan now, FlightPhase phase, bool touchingDown)
    {
        double stepS = sample.BootS - _last.BootS;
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
        else if (reset && phase == FlightPhase.Tracking)
        {
            guarantee.Lose(Cause.EstimatorReset);
        }
        else
        {
            // PX4 realigns its heading soon after take-off. The column does not rest on the model, so only a jump harms it.
            guarantee.WarnIf(reset, Warnings.EstimatorReset, now);
        }
    }

    private static Enu Vector(Ned vector) => new(vector.East, vector.North, -vector.Down);
}
