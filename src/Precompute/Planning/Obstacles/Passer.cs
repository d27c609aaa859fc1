using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Obstacles;

/// <summary>A planned unicycle as a multicopter must avoid it: a level disc that holds it from its departure to its arrival.</summary>
internal sealed class Passer : INeighbour
{
    private const double LeastStageM = 2;
    private const double MostStages = 100_000;

    private readonly Stretch[] _stretches;
    private readonly double[] _startsS;

    public Passer(UnicyclePlan plan)
    {
        (Name, HeightM) = ($"the flight of vehicle {plan.VehicleId}", plan.HeightM);
        FastestMps = plan.Path.Legs.Max(leg => leg.Steering.SpeedMps);
        _stretches = plan is FeedbackPlan feedback
            ? [.. feedback.Occupancy.Spans.Select(Enclose)]
            : [new(plan.DepartS, plan.ArriveS, plan.PositionAtM, FastestMps, plan.TubeRadiusM, Set: null)];
        _startsS = [.. _stretches.Select(stretch => stretch.FromS)];
        WidestRadiusM = _stretches.Max(stretch => stretch.RadiusM);
    }

    public string Name { get; }

    public double HeightM { get; }

    /// <summary>Of the undisturbed flight.</summary>
    public double FastestMps { get; }

    public double SinceS => _stretches[0].FromS;

    public double UntilS => _stretches[^1].UntilS;

    public double FirstChangeS => SinceS;

    public double LastChangeS => UntilS;

    public double HalfHeightM => 0;

    public double WidestRadiusM { get; }

    /// <summary>Its speed is given as the highest of a whole stretch.</summary>
    public double LargestAccelMps2 => 0;

    public (Enu CentreM, double SpeedMps) Motion(double timeS)
    {
        Stretch stretch = StretchAt(timeS);
        return (stretch.CentreAtM(Math.Clamp(timeS, SinceS, UntilS)) with { Up = HeightM }, stretch.SpeedMps);
    }

    public double RadiusM(double timeS) => StretchAt(timeS).RadiusM;

    /// <summary>
    /// A lower bound on the distance from its occupancy set, which may be far smaller than its disc. Null if it has a tube instead.
    /// </summary>
    public double? SetClearanceM(Enu pointM, double timeS) => StretchAt(timeS).Set?.ClearanceM(pointM, timeS);

    public bool IsMoving(double timeS) => timeS >= SinceS && timeS < UntilS;

    public double NextBreakS(double timeS) => timeS < SinceS ? SinceS : timeS < UntilS ? StretchAt(timeS).UntilS : double.PositiveInfinity;

    /// <remarks>They guide the search only: a turn may leave one by a little.</remarks>
    public IEnumerable<Stage> Stages(Period part)
    {
        foreach (var (fromS, untilS, centreAtM, speedMps, radiusM, _) in _stretches)
        {
            double count = Math.Clamp(Math.Ceiling((untilS - fromS) * speedMps / Math.Max(radiusM, LeastStageM)), 1, MostStages);
            for (int i = 0; i < count; i++)
            {
                var time = new Period(double.Lerp(fromS, untilS, i / count), double.Lerp(fromS, untilS, (i + 1) / count));
                if (!time.Within(part).IsEmpty)
                {
                    yield return new Stage(time, new Line(centreAtM(time.FromS), centreAtM(time.UntilS)), radiusM, HeightM, HeightM, null);
                }
            }
        }
    }

    /// <summary>
    /// Edges move at constant speeds, and so does the centre. No edge is then ever farther from the centre than at an end of the span,
    /// and the regular polygon with its edges that far out has its corners on the disc.
    /// </summary>
    private static Stretch Enclose(OccupiedSpan span)
    {
        var (fromM, fromReachM) = Enclose([.. span.Pieces.Select(piece => piece.From)]);
        var (untilM, untilReachM) = Enclose([.. span.Pieces.Select(piece => piece.Until)]);
        var set = new SetHazard(string.Empty, span, GrowthM: 0);
        return new Stretch(
            span.FromS,
            span.UntilS,
            timeS => fromM + (span.Share(timeS) * (untilM - fromM)),
            Math.Max(set.SpeedMps, (untilM - fromM).Length / (span.UntilS - span.FromS)),
            Math.Max(0, Math.Max(fromReachM, untilReachM)) / double.CosPi(1.0 / Outline.Sides),
            set);
    }

    /// <returns>The Steiner point of the outlines' hull, which is near its middle, and how far the farthest edge is from it.</returns>
    private static (Enu CentreM, double ReachM) Enclose(Outline[] outlines)
    {
        (Enu Normal, double ReachM)[] edges =
            [.. Enumerable.Range(0, Outline.Sides).Select(side => (Outline.Normal(side), outlines.Max(outline => outline[side])))];
        Enu centreM = edges.Aggregate(default(Enu), (sumM, edge) => sumM + (2 * edge.ReachM / Outline.Sides * edge.Normal));
        return (centreM, edges.Max(edge => edge.ReachM - edge.Normal.Dot(centreM)));
    }

    private Stretch StretchAt(double timeS)
    {
        int index = Array.BinarySearch(_startsS, timeS);
        return _stretches[Math.Max(0, index >= 0 ? index : ~index - 1)];
    }

    /// <param name="SpeedMps">Neither the centre nor an edge of the set is faster.</param>
    private sealed record Stretch(
        double FromS, double UntilS, Func<double, Enu> CentreAtM, double SpeedMps, double RadiusM, SetHazard? Set);
}
