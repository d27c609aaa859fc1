using SafePath.Core.Frames;

namespace SafePath.Onboard.Identification;

/// <summary>
/// Steps of acceleration on both axes, of ever different sizes and lengths. It needs no knowledge of the vehicle: a step turns round
/// early if it leads too far or too fast, and a weak pull to the centre leans against the wind.
/// </summary>
internal sealed class StepPattern(PatternLimits limits)
{
    private const double PullPerS2 = 0.25;
    private const double DampingPerS = 0.3;

    // Each axis's share of the limits. Both may be there at once, and the vehicle answers late.
    private const double RadiusShare = 0.25;
    private const double SpeedShare = 0.45;

    /// <summary>Longer than most multicopters' lag and delay together.</summary>
    private const double AnswerS = 0.4;

    /// <summary>PX4 stops from a speed within the distance that it covers in this time, plus what wind adds.</summary>
    private const double StoppingS = 1.5;

    private const double DriftM = 2;

    private Axis _east = new(Stride: 0.618034);
    private Axis _north = new(Stride: 0.414214);

    /// <summary>The limit that braking now would only just keep, if there is one.</summary>
    public string? NearLimit(Enu offsetM, Enu velocityMps) =>
        (offsetM + (StoppingS * velocityMps)).HorizontalLength + DriftM > limits.RadiusM ? "near the radius"
        : velocityMps.HorizontalLength > 0.85 * limits.SpeedMps ? "near the speed limit"
        : null;

    /// <param name="offsetM">From the centre.</param>
    public Enu AccelMps2(double timeS, Enu offsetM, Enu velocityMps)
    {
        var wanted = new Enu(
            Step(ref _east, timeS, offsetM.East, velocityMps.East), Step(ref _north, timeS, offsetM.North, velocityMps.North));

        // A hair under the limit, which must still hold in single precision.
        return Math.Min(1, 0.9999 * limits.AccelMps2 / wanted.Length) * wanted;
    }

    private double Step(ref Axis axis, double timeS, double offsetM, double velocityMps)
    {
        bool Exceeds(int side, double sizeMps2) => side * (offsetM + (StoppingS * velocityMps)) > RadiusShare * limits.RadiusM
            || (side * velocityMps) + (AnswerS * sizeMps2) > SpeedShare * limits.SpeedMps;
        int side = axis.StepMps2 > 0 ? 1 : -1;
        if ((timeS >= axis.UntilS || Exceeds(side, Math.Abs(axis.StepMps2))) && timeS >= axis.FromS + AnswerS && !Exceeds(-side, 0))
        {
            // Multiples of an irrational number spread evenly, and never repeat.
            double share = (axis.Share + axis.Stride) % 1;
            double sizeMps2 = (0.6 + (0.4 * (7 * share % 1))) * limits.AccelMps2 / Math.Sqrt(2);
            axis = new Axis(axis.Stride, share, -side * sizeMps2, timeS, timeS + AnswerS + (2 * share));
        }

        return axis.StepMps2 - (PullPerS2 * offsetM) - (DampingPerS * velocityMps);
    }

    private readonly record struct Axis(double Stride, double Share = 0, double StepMps2 = 0, double FromS = -1, double UntilS = 0);
}
