using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Precompute.Checking.Geometry;
using static System.FormattableString;

namespace SafePath.Precompute.Checking;

/// <summary>A polygon whose edge no tube or set may cross: the area, or a keep-out zone.</summary>
internal sealed class Fence(string name, IReadOnlyList<Enu> cornersM, bool keepsIn)
{
    private readonly Wall[] _walls = [.. cornersM.Select((corner, i) => new Wall(corner, cornersM[(i + 1) % cornersM.Count]))];
    private readonly Coordinate[] _ring =
        [.. cornersM.Concat(cornersM.Take(1)).Select(corner => new Coordinate(corner.East, corner.North))];

    public string Name => name;

    public bool IsPolygon => cornersM.Count >= 3 && cornersM.All(corner => double.IsFinite(corner.Length));

    private string WrongSide => keepsIn ? "outside" : "inside";

    public string? Violation(Occupancy vehicle)
    {
        string? text = vehicle.IsSet
            ? vehicle.Stretches.Select(stretch => SetViolation(stretch, stretch.Set!, _walls)).FirstOrDefault(found => found is not null)
            : TubeViolation(vehicle);
        return text is null ? null : Invariant($"Vehicle {vehicle.Plan.VehicleId}: {text}");
    }

    private bool Allows(Enu pointM) => PointLocation.IsInRing(new Coordinate(pointM.East, pointM.North), _ring) == keepsIn;

    /// <summary>A vehicle that starts on the right side and whose disc never crosses an edge is on the right side for ever.</summary>
    private string? TubeViolation(Occupancy vehicle)
    {
        FlightPlan plan = vehicle.Plan;
        Enu startM = plan.PositionAtM(plan.DepartS);
        if (!Allows(startM))
        {
            return $"its {(plan is MulticopterPlan ? "pad" : "start")} at {startM} is {WrongSide} {name}.";
        }

        return Deepest(vehicle) is var (approach, radiusM)
            ? Invariant($"its tube {(keepsIn ? "leaves" : "enters")} {name} at {approach.TimeS:0.###} s, ")
                + Invariant($"at {plan.PositionAtM(approach.TimeS)}: ")
                + Invariant($"the edge is {approach.DistanceM:0.######} m away and the radius is {radiusM:0.######} m.")
            : null;
    }

    private (Approach Approach, double RadiusM)? Deepest(Occupancy vehicle)
    {
        // However thin the tube, its centre may not touch the edge.
        const double ThinnestM = 2 * PlanChecker.AllowanceM;
        (Approach, double)? deepest = null;
        double depthM = PlanChecker.AllowanceM;
        foreach (Wall wall in _walls)
        {
            if (wall.Bounds.GapM(vehicle.Bounds).HorizontalLength > Math.Max(vehicle.Widest.RadiusM, ThinnestM))
            {
                continue;
            }

            foreach (Stretch stretch in vehicle.Stretches)
            {
                double radiusM = Math.Max(stretch.Cylinder.RadiusM, ThinnestM), cutoffM = radiusM - depthM;
                if (!(wall.Bounds.GapM(stretch.Bounds).HorizontalLength >= cutoffM)
                    && Approach.Closest(new ArcWallGap(stretch.Arc, wall), stretch.Arc.FromS, stretch.Arc.UntilS, cutoffM) is { } approach)
                {
                    (deepest, depthM) = ((approach, stretch.Cylinder.RadiusM), radiusM - approach.DistanceM);
                }
            }
        }

        return deepest;
    }

    /// <summary>A hull is convex in space and time together, so if it touches no edge, any one point tells which side it is on.</summary>
    private string? SetViolation(Stretch stretch, Cluster cluster, Wall[] walls)
    {
        var (fromS, untilS) = cluster.Life;
        if (fromS > untilS)
        {
            return null;
        }

        Approach? Contact(Wall wall) => wall.Bounds.GapM(cluster.Bounds).HorizontalLength >= PlanChecker.AllowanceM
            ? null
            : Approach.Closest(new SetWallGap(cluster, wall), fromS, untilS, PlanChecker.AllowanceM);
        Wall[] touched = [.. walls.Where(wall => Contact(wall) is not null)];
        double middleS = (fromS + untilS) / 2;
        if (touched.Length == 0 && Allows(stretch.PlaceM(cluster, middleS)))
        {
            return null;
        }

        if (!cluster.IsPiece)
        {
            return SetViolation(stretch, cluster.Halves.First, touched) ?? SetViolation(stretch, cluster.Halves.Second, touched);
        }

        return touched is [var edge, ..] && Contact(edge) is { TimeS: var timeS }
            ? Invariant($"its set {(keepsIn ? "leaves" : "enters")} {name} at {timeS:0.###} s: ")
                + $"the piece around {stretch.PlaceM(cluster, timeS)} meets the edge from {edge.FromM} to {edge.ToM}."
            : Invariant($"its set is {WrongSide} {name} at {middleS:0.###} s, at {stretch.PlaceM(cluster, middleS)}.");
    }
}
