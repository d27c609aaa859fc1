using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

/// <summary>What a vehicle occupies at one instant, found the slow, obvious way: by clipping polygons.</summary>
internal sealed record Snapshot(Geometry[] Shapes, double RadiusM, double HeightM, double HalfHeightM)
{
    public static Snapshot Of(FlightPlan plan, double timeS)
    {
        Enu atM = plan.PositionAtM(timeS);
        Geometry[] point = [new Point(atM.East, atM.North)];
        return plan switch
        {
            MulticopterPlan copter => new(point, DenseSamplingTests.RadiusM(copter, timeS), atM.Up, copter.Tube.HalfHeightM),
            FeedbackPlan fed when fed.Occupancy.SpanAt(timeS) is { } span =>
                new([.. span.Pieces.Select(piece => Clip(piece.At(span.Share(timeS)))).Where(shape => !shape.IsEmpty)], 0, atM.Up, 0),
            _ => new(point, plan.TubeRadiusM, atM.Up, 0),
        };
    }

    public double DistanceM(Snapshot other) => double.Hypot(
        Math.Max(0, other.Shapes.Select(DistanceM).Append(double.PositiveInfinity).Min() - other.RadiusM),
        Math.Max(0, Math.Abs(HeightM - other.HeightM) - HalfHeightM - other.HalfHeightM));

    public double DistanceM(Geometry shape) => Shapes.Select(shape.Distance).Append(double.PositiveInfinity).Min() - RadiusM;

    public static Geometry Polygon(IReadOnlyList<Enu> cornersM) => cornersM.Count < 3
        ? NetTopologySuite.Geometries.Polygon.Empty
        : new Polygon(new LinearRing([.. cornersM.Append(cornersM[0]).Select(corner => new Coordinate(corner.East, corner.North))]));

    private static Geometry Clip(Outline outline)
    {
        List<Enu> cornersM = [.. Sketch.Square(1000)];
        for (int side = 0; side < Outline.Sides; side++)
        {
            List<Enu> keptM = [];
            for (int i = 0; i < cornersM.Count; i++)
            {
                Enu a = cornersM[i], b = cornersM[(i + 1) % cornersM.Count];
                double aM = Outline.Normal(side).Dot(a) - outline[side], bM = Outline.Normal(side).Dot(b) - outline[side];
                if (aM <= 0)
                {
                    keptM.Add(a);
                }

                if ((aM <= 0) != (bM <= 0))
                {
                    keptM.Add(a + (aM / (aM - bM) * (b - a)));
                }
            }

            cornersM = keptM;
        }

        return Polygon(cornersM);
    }
}
