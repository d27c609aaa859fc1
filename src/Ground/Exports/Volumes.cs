using SafePath.Checking.Plans.Stops;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;

namespace SafePath.Ground.Exports;

/// <summary>An upright convex prism, for a span of the fleet's plan time.</summary>
/// <param name="CornersM">Anticlockwise.</param>
internal sealed record Volume(double FromS, double UntilS, Enu[] CornersM, double LowM, double HighM);

/// <summary>Cuts a flight into spans of time, and puts a prism round all that the vehicle can occupy in each.</summary>
internal static class Volumes
{
    /// <summary>With the few more that phases add, their corners stay within the 10,000 that F3548 allows one flight.</summary>
    private const int MostSlices = 600;

    /// <summary>A multicopter's reserves take two volumes for each of their slices, and the limit counts those too.</summary>
    private const int MostReserveSlices = 100;

    private const int FewestSlices = 10;
    private const double SliceS = 5;

    /// <summary>From the fleet's first departure until its last vehicle is surely down.</summary>
    public static (double FromS, double UntilS) SpanOf(FleetPlan fleet) =>
        (fleet.Vehicles.Min(vehicle => vehicle.Plan.DepartS), fleet.Vehicles.Max(DownS));

    /// <param name="fleet">A multicopter has volumes for all this span, on the ground too.</param>
    public static IEnumerable<Volume> Of(PlannedVehicle vehicle, (double FromS, double UntilS) fleet)
    {
        FlightPlan plan = vehicle.Plan;
        double sliceS = SliceOf(plan, plan is MulticopterPlan ? MostSlices - (2 * MostReserveSlices) : MostSlices);
        if (vehicle is not PlannedMulticopter { Plan: var flight, Task.Profile.ClockErrorS: var clockS })
        {
            return Slices(plan.DepartS, plan.ArriveS, sliceS).Select(slice => plan is FeedbackPlan set
                ? Around(slice, [.. SetPoints(set, slice)], 0, 0)
                : Around(slice, Sweep.Track(plan, slice.FromS, slice.UntilS), plan.TubeRadiusM, 0));
        }

        // A clock that is off keeps the column in force for longer, and shifts the whole flight.
        double narrowFromS = Math.Min(flight.TrackFromS + clockS, flight.TrackUntilS);
        double narrowUntilS = Math.Max(flight.TrackUntilS - clockS, narrowFromS);
        double wideM = Math.Max(flight.Tube.ColumnRadiusM, flight.Tube.RadiusM);
        IEnumerable<Volume> Phase(double fromS, double untilS, double radiusM, double longestS) => Slices(fromS, untilS, longestS)
            .Select(slice => Around(slice, Sweep.Track(plan, slice.FromS, slice.UntilS), radiusM, flight.Tube.HalfHeightM))
            .Select(volume => volume with { FromS = volume.FromS - clockS, UntilS = volume.UntilS + clockS });
        return
        [
            .. Phase(fleet.FromS, plan.DepartS, wideM, double.PositiveInfinity),
            .. Phase(plan.DepartS, narrowFromS, wideM, sliceS),
            .. Phase(narrowFromS, narrowUntilS, flight.Tube.RadiusM, sliceS),
            .. Phase(narrowUntilS, plan.ArriveS, wideM, sliceS),
            .. Phase(plan.ArriveS, fleet.UntilS, wideM, double.PositiveInfinity),
        ];
    }

    /// <summary>
    /// For the stops that begin in each slice of a multicopter's flight, one volume until they are surely down, and one on the ground for
    /// the rest of the fleet's time. A unicycle has no stop.
    /// </summary>
    public static IEnumerable<Volume> OfReserves(PlannedVehicle vehicle, double fleetUntilS)
    {
        if (vehicle is not PlannedMulticopter { Plan: var plan, Task.Profile: var profile })
        {
            yield break;
        }

        double sliceS = SliceOf(plan, MostReserveSlices), groundM = plan.Tube.HalfHeightM, untilS = fleetUntilS + profile.ClockErrorS;
        List<ReserveHull> hulls = ReserveHull.Of(plan, profile, Sweep.ReserveLooseM, sliceS / 4);
        foreach (var slice in hulls.GroupBy(hull => (int)((hull.FromS - plan.DepartS) / sliceS)))
        {
            var sinking = (FromS: slice.First().FromS - profile.ClockErrorS, UntilS: slice.Max(hull => hull.DownS));
            Volume low = Around(sinking, [.. slice.SelectMany(hull => hull.PointsM)], slice.Max(hull => hull.RadiusM), groundM);
            yield return low with { HighM = Math.Max(low.HighM, slice.Max(hull => hull.TopM) + Sweep.MarginM) };
            if (sinking.UntilS < untilS)
            {
                yield return low with { FromS = sinking.UntilS, UntilS = untilS };
            }
        }
    }

    private static double SliceOf(FlightPlan plan, int mostSlices) =>
        Math.Clamp(SliceS, (plan.ArriveS - plan.DepartS) / mostSlices, (plan.ArriveS - plan.DepartS) / FewestSlices);

    private static double DownS(PlannedVehicle vehicle) =>
        vehicle.Plan.ArriveS + (vehicle is PlannedMulticopter { Task.Profile: var profile } ? GroundRules.ArrivalSlackS(profile) : 0);

    /// <summary>The undisturbed flight lies in the set, and is added so that there is always a point.</summary>
    private static IEnumerable<Enu> SetPoints(FeedbackPlan plan, (double FromS, double UntilS) slice) =>
        Sweep.Pieces(plan.Occupancy, slice.FromS, slice.UntilS)
            .SelectMany(cornersM => cornersM)
            .Select(cornerM => cornerM with { Up = plan.HeightM })
            .Prepend(plan.PositionAtM(slice.FromS))
            .Append(plan.PositionAtM(slice.UntilS));

    private static IEnumerable<(double FromS, double UntilS)> Slices(double fromS, double untilS, double longestS)
    {
        int count = untilS > fromS ? Math.Max(1, (int)Math.Ceiling((untilS - fromS) / longestS)) : 0;
        double TimeS(int slice) => double.Lerp(fromS, untilS, (double)slice / count);
        return Enumerable.Range(0, count).Select(slice => (TimeS(slice), TimeS(slice + 1)));
    }

    /// <summary>Sixteen tangents to the discs round the points, two of them along the way from the first point to the last.</summary>
    private static Volume Around((double FromS, double UntilS) slice, List<Enu> pointsM, double radiusM, double halfHeightM)
    {
        Enu originM = pointsM[0].Horizontal, wayM = pointsM[^1].Horizontal - originM;
        Enu ahead = wayM.Length > Sweep.MarginM ? wayM / wayM.Length : new Enu(1, 0), left = new(-ahead.North, ahead.East);
        Outline outline = pointsM
            .Select(pointM => Outline.Around(new Enu(ahead.Dot(pointM - originM), left.Dot(pointM - originM)), radiusM + Sweep.MarginM))
            .Aggregate((all, one) => all.With(one));
        Enu[] cornersM =
        [
            .. Enumerable.Range(0, Outline.Sides)
                .Select(side => Outline.Corner(side, outline[side], outline[(side + 1) % Outline.Sides]))
                .Select(cornerM => originM + (cornerM.East * ahead) + (cornerM.North * left)),
        ];
        double reachM = halfHeightM + Sweep.MarginM;
        return new Volume(slice.FromS, slice.UntilS, cornersM, pointsM.Min(at => at.Up) - reachM, pointsM.Max(at => at.Up) + reachM);
    }
}
