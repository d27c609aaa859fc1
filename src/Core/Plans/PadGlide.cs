using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>
/// The sideways move from where a vehicle lifts off onto its planned climb. It is not part of the reference: the plan only leaves room
/// for it in the ground column, and time for it between <see cref="GroundRules.HandOverHeightM"/> and the hover.
/// </summary>
/// <param name="ReachM">The longest move that the plan has both room and time for.</param>
internal readonly record struct PadGlide(double FromS, double DurationS, double ReachM)
{
    // The peak rates of the quintic step, for a unit move in unit time.
    private const double PeakSpeed = 1.875;
    private const double PeakAccel = 5.7736;

    /// <summary>Of the profile's limits. The autopilot's own loop flies it, with little of the column to spare.</summary>
    private const double Share = 0.5;

    /// <summary>Less time than this is only the end of the rise.</summary>
    private const double ShortestS = 1;

    /// <summary>How far an uncorrected receiver may wander between the survey of a pad and the start. None with RTK.</summary>
    public static double RoomM(MulticopterProfile profile) => profile.Wanders ? profile.NavigationErrorM / 2 : 0;

    /// <summary>The time that a move across all of that room takes.</summary>
    public static double NeededS(MulticopterProfile profile)
    {
        double roomM = RoomM(profile);
        double bySpeedS = PeakSpeed * roomM / (Share * profile.Plan.SpeedMps);
        double byAccelS = Math.Sqrt(PeakAccel * roomM / (Share * profile.Plan.AccelMps2));
        return roomM > 0 ? Math.Max(2 * ShortestS, Math.Max(bySpeedS, byAccelS)) : 0;
    }

    /// <summary>Takes nothing on trust from the planner: a plan without room or without time has no reach.</summary>
    public static PadGlide Of(MulticopterPlan plan, MulticopterProfile profile, double boundM)
    {
        double fromS = ClearOfGroundS(plan.Trajectory, plan.TrackFromS);
        double durationS = plan.TrackFromS - GroundRules.HandOverHoldS(profile) - fromS;
        double roomM = plan.Tube.ColumnRadiusM - Tube.For(profile, boundM).ColumnRadiusM;
        double bySpeedM = Share * profile.Plan.SpeedMps * durationS / PeakSpeed;
        double byAccelM = Share * profile.Plan.AccelMps2 * durationS * durationS / PeakAccel;
        return durationS >= ShortestS && roomM > 0 ? new(fromS, durationS, Math.Min(roomM, Math.Min(bySpeedM, byAccelM))) : default;
    }

    /// <summary>When a rise that is over by <paramref name="untilS"/> reaches the height from which it may move sideways.</summary>
    public static double ClearOfGroundS(Trajectory rise, double untilS)
    {
        double lowS = rise.StartS, highS = untilS;
        for (int i = 0; i < 40; i++)
        {
            double middleS = (lowS + highS) / 2;
            bool clear = rise.At(middleS).PositionM.Up >= GroundRules.HandOverHeightM - PlanRules.Rounding;
            (lowS, highS) = clear ? (lowS, middleS) : (middleS, highS);
        }

        return highS;
    }

    /// <summary>The share of the move that is still to be made, which falls smoothly from 1 to 0, and its two rates.</summary>
    public (double Share, double PerS, double PerS2) LeftAt(double planS)
    {
        if (ReachM == 0)
        {
            return default;
        }

        double done = Math.Clamp((planS - FromS) / DurationS, 0, 1), left = 1 - done;
        return (
            1 - (done * done * done * (10 + (done * ((6 * done) - 15)))),
            -30 * done * done * left * left / DurationS,
            -60 * done * left * (left - done) / (DurationS * DurationS));
    }
}
