using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;

namespace SafePath.Checking.Plans.Stops;

/// <summary>Holds the reserve of every instant in a span: all that is within a radius of the hull of some level points.</summary>
/// <param name="TopM">None of them is higher.</param>
/// <param name="DownS">By then each has sunk to the ground.</param>
internal sealed record ReserveHull(double FromS, Enu[] PointsM, double RadiusM, double TopM, double DownS)
{
    /// <summary>In order, from the departure to the arrival.</summary>
    /// <param name="looseM">About how much wider than its reserves a hull may be.</param>
    public static List<ReserveHull> Of(MulticopterPlan plan, MulticopterProfile profile, double looseM, double longestS)
    {
        var reserves = new ReserveMargins(profile, plan.Tube, StopRules.RampS(profile));
        List<ReserveHull> hulls = [];
        void Open(Chord chord)
        {
            var (fromM, fromMps) = chord.At(chord.FromS);
            var (untilM, untilMps) = chord.At(chord.UntilS);
            double strayM = chord.AsideM + (chord.AheadS * chord.SwerveMps);
            double slowMps = Math.Min(fromMps.HorizontalLength, untilMps.HorizontalLength);
            double spareM = chord.ReachM - reserves.RadiusM(slowMps) - (reserves.AheadS(slowMps) * slowMps);
            if (chord.CanHalve && (strayM + spareM > looseM || chord.UntilS - chord.FromS > longestS))
            {
                Open(chord.FirstHalf);
                Open(chord.SecondHalf);
                return;
            }

            Enu[] pointsM = [fromM, fromM + (chord.AheadS * fromMps), untilM, untilM + (chord.AheadS * untilMps)];
            hulls.Add(new ReserveHull(
                chord.FromS,
                Array.ConvertAll(pointsM, pointM => pointM.Horizontal),
                chord.ReserveRadiusM + strayM,
                chord.Ceiling.TopM,
                chord.UntilS + chord.Ceiling.DownS));
        }

        Stretch[] stretches = Occupancies.Cylinders(plan, profile.ClockErrorS, plan.DepartS, plan.ArriveS).Stretches;
        Open(Chord.Over(Array.FindAll(stretches, each => each.Arc.FromS >= plan.DepartS && each.Arc.UntilS <= plan.ArriveS), reserves));
        return hulls;
    }
}
