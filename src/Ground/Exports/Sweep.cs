using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;

namespace SafePath.Ground.Exports;

/// <summary>Points that stand for what a plan covers between two times.</summary>
internal static class Sweep
{
    /// <summary>The most that a reference strays from the line through its <see cref="Track"/>.</summary>
    public const double StrayM = 0.005;

    /// <summary>Added to each shape that holds a vehicle, for the stray, the Earth's curve and the rounding of degrees.</summary>
    public const double MarginM = 0.02;

    /// <summary>About how much wider than the reserves their outline may be, where the velocity changes.</summary>
    public const double ReserveLooseM = 0.5;

    /// <summary>Points of the reference, the ends included. Under an acceleration a, a step of t strays by at most a t² / 8.</summary>
    public static List<Enu> Track(FlightPlan plan, double fromS, double untilS)
    {
        List<Enu> pointsM = [plan.PositionAtM(fromS)];
        foreach (var (startS, endS, accelMps2) in Legs(plan).Where(leg => leg.UntilS > fromS && leg.FromS < untilS))
        {
            double firstS = Math.Max(startS, fromS), lastS = Math.Min(endS, untilS);
            int steps = Math.Max(1, (int)Math.Ceiling((lastS - firstS) * Math.Sqrt(accelMps2 / (8 * StrayM))));
            pointsM.AddRange(Enumerable.Range(1, steps).Select(step => plan.PositionAtM(double.Lerp(firstS, lastS, (double)step / steps))));
        }

        return pointsM;
    }

    /// <summary>Convex polygons that hold the set and the margin. Each edge of a piece is furthest out at one end of its time.</summary>
    public static IEnumerable<List<Enu>> Pieces(OccupancySet set, double fromS, double untilS) =>
        from span in set.Spans
        where span.UntilS >= fromS && span.FromS <= untilS
        from piece in span.Pieces
        let swept = span.During(piece, Math.Max(fromS, span.FromS), Math.Min(untilS, span.UntilS))
        let cornersM = Corners(swept.From.With(swept.Until).Grown(MarginM))
        where cornersM.Count > 2
        select cornersM;

    private static IEnumerable<(double FromS, double UntilS, double AccelMps2)> Legs(FlightPlan plan) => plan switch
    {
        MulticopterPlan { Trajectory.Knots: var knots } =>
            knots.Zip(knots.Skip(1), (a, b) => (a.TimeS, b.TimeS, Math.Max(a.AccelMps2.Length, b.AccelMps2.Length))),
        _ => Legs(((UnicyclePlan)plan).Path),
    };

    private static IEnumerable<(double FromS, double UntilS, double AccelMps2)> Legs(ArcPath path) =>
        path.Legs.Select((leg, i) => (path.TimesS[i], path.TimesS[i + 1], Math.Abs(leg.Steering.SpeedMps * leg.Steering.TurnRateRadS)));

    /// <summary>An edge need not touch its outline, so the outline's box is cut down by each in turn. Empty if nothing is left.</summary>
    private static List<Enu> Corners(Outline outline)
    {
        const int Quarter = Outline.Sides / 4;
        double eastM = outline[0], northM = outline[Quarter], westM = -outline[2 * Quarter], southM = -outline[3 * Quarter];
        List<Enu> cornersM = westM < eastM && southM < northM
            ? [new(westM, southM), new(eastM, southM), new(eastM, northM), new(westM, northM)]
            : [];
        foreach (int side in Enumerable.Range(0, Outline.Sides).Where(side => side % Quarter != 0))
        {
            List<Enu> keptM = [];
            foreach (var (i, fromM) in cornersM.Index())
            {
                Enu toM = cornersM[(i + 1) % cornersM.Count];
                double fromOutM = Outline.Normal(side).Dot(fromM) - outline[side], toOutM = Outline.Normal(side).Dot(toM) - outline[side];
                if (fromOutM <= 0)
                {
                    keptM.Add(fromM);
                }

                if (fromOutM * toOutM < 0)
                {
                    keptM.Add(fromM + (fromOutM / (fromOutM - toOutM) * (toM - fromM)));
                }
            }

            cornersM = keptM;
        }

        return cornersM;
    }
}
