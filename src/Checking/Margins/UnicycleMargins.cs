using SafePath.Core.Profiles;

namespace SafePath.Checking.Margins;

/// <summary>
/// What one step can do to a unicycle's error, and what its bound must add to its set. The solver and the vehicle have closed forms for the
/// error as a whole. Here the vehicle and the reference are taken one at a time, so that one mistake cannot pass both.
/// </summary>
internal sealed class UnicycleMargins(UnicycleProfile profile)
{
    /// <summary>The share of a control period by which a pose may come early or late.</summary>
    private const double Jitter = 0.02;

    /// <summary>A pose may be wrong by what the vehicle can move and turn in this share of a control period.</summary>
    private const double PoseErrorPeriods = 0.001;

    public UnicycleProfile Profile => profile;

    public double ShortestStepS => profile.ControlPeriodS * (1 - Jitter);

    public double LongestStepS => profile.ControlPeriodS * (1 + Jitter);

    public double PoseErrorM => profile.Limits.MaxSpeedMps * PoseErrorPeriods * profile.ControlPeriodS;

    public double PoseErrorRad => profile.Limits.TurnRateRadS * PoseErrorPeriods * profile.ControlPeriodS;

    /// <summary>Rounding moves a position by at most half the spacing of floats, which grows with the distance from the origin.</summary>
    public double SinglePrecisionRangeM => PoseErrorM / ((MathF.BitIncrement(1) - 1) / 2);

    /// <summary>The reference is a body of constant speed, plus this much along its heading either way.</summary>
    private double SpeedSwingMps => (profile.Plan.MaxSpeedMps - profile.Plan.MinSpeedMps) / 2;

    /// <summary>How far from the end of two exact arcs, flown in calm air with the mean inputs, the next error can be seen.</summary>
    public double DriftM(double stepS)
    {
        double vehicleM = (stepS * profile.WindMps) + SidestepM(profile.Limits.MaxSpeedMps, profile.TurnErrorRadS, stepS);
        double referenceM = SidestepM(profile.Plan.MaxSpeedMps, profile.Plan.TurnRateRadS, stepS)
            + SidestepM(SpeedSwingMps, profile.Plan.TurnRateRadS, stepS);

        // The first pose is wrong in place, and in a heading that is then flown along. The second is wrong in place.
        double firstPoseM = PoseErrorM + (stepS * profile.Limits.MaxSpeedMps * PoseErrorRad);
        return vehicleM + referenceM + firstPoseM + PoseErrorM;
    }

    /// <summary>The largest true error at any instant, if the error that is seen at each step is within this.</summary>
    public double BoundM(double levelM)
    {
        // If both flew straight from one step to the next, the error would be largest at a step.
        UnicycleLimits limits = profile.Limits, plan = profile.Plan;
        double vehicleM = OffChordM(limits.MaxSpeedMps, limits.TurnRateRadS + profile.TurnErrorRadS, profile.WindMps);
        double referenceM = OffChordM(plan.MinSpeedMps + SpeedSwingMps, plan.TurnRateRadS, SpeedSwingMps);
        return levelM + PoseErrorM + vehicleM + referenceM;
    }

    /// <summary>
    /// Under a turn that reverses at half time, the heading rises and falls as a triangle. Its area moves the body aside.
    /// </summary>
    private static double SidestepM(double speedMps, double turnRateRadS, double stepS)
    {
        double peakRad = turnRateRadS * stepS / 2;
        return speedMps * (peakRad * stepS / 2);
    }

    /// <summary>A body is furthest from its chord at half time, if it turns in full and an added velocity reverses then.</summary>
    private double OffChordM(double speedMps, double turnRateRadS, double addedMps)
    {
        double halfStepS = LongestStepS / 2, centripetalMps2 = speedMps * turnRateRadS;
        return halfStepS * (addedMps + (centripetalMps2 * halfStepS / 2));
    }
}
