using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using static System.FormattableString;

namespace SafePath.Checking.Plans;

/// <summary>An upright prism whose faces no tube or set may cross: the area, or a keep-out zone.</summary>
/// <param name="ringsM">The outline, then the holes.</param>
internal sealed class Fence(string name, IReadOnlyList<IReadOnlyList<Enu>> ringsM, Layer layer, bool keepsIn)
{
    /// <summary>However thin the tube, its centre may not touch a face.</summary>
    private const double ThinnestM = 2 * PlanChecker.AllowanceM;

    /// <summary>So many passages share a box, or a long route round a zone of many corners would test every pair.</summary>
    private const int PassagesInBox = 64;

    private readonly Wall[] _walls =
        [.. ringsM.SelectMany(ringM => ringM.Select((corner, i) => new Wall(corner, ringM[(i + 1) % ringM.Count])))];

    private readonly Coordinate[][] _rings =
        [.. ringsM.Select(ringM => ringM.Concat(ringM.Take(1)).Select(corner => new Coordinate(corner.East, corner.North)).ToArray())];

    public string? Malformation =>
        !ringsM.All(ringM => ringM.Count >= 3 && ringM.All(corner => double.IsFinite(corner.Length)))
            ? $"The polygon of {name} needs at least 3 corners, all finite."
            : layer.LowM < layer.HighM ? null : $"The ceiling of {name} must be above its floor.";

    public Wall[] Walls => _walls;

    public Layer Layer => layer;

    private string WrongSide => keepsIn ? "outside" : "inside";

    public static Fence Around(IReadOnlyList<Enu> areaM) => new("the area", [areaM], Between(null, null), keepsIn: true);

    public static Fence Of(KeepOutZone zone) =>
        new($"the keep-out zone \"{zone.Name}\"", zone.RingsM, Between(zone.FloorM, zone.CeilingM), keepsIn: false);

    public string? Violation(Occupancy vehicle)
    {
        Passage[] passages = [.. vehicle.Stretches.SelectMany(Passages)];
        string? text = vehicle.IsSet
            ? passages.Select(each => SetViolation(each.Stretch, each.Stretch.Set!, _walls)).FirstOrDefault(found => found is not null)
            : TubeViolation(vehicle, passages);
        return text is null ? null : Invariant($"Vehicle {vehicle.Plan.VehicleId}: {text}");
    }

    private static Layer Between(double? floorM, double? ceilingM) =>
        new(floorM ?? double.NegativeInfinity, ceilingM ?? double.PositiveInfinity);

    private IEnumerable<Passage> Passages(Stretch stretch) => layer
        .Grown(Math.Max(stretch.Cylinder.HalfHeightM, ThinnestM) - PlanChecker.AllowanceM)
        .Visits(stretch.Arc, stretch.Bounds)
        .Select(visit => new Passage(stretch, visit.FromS, visit.UntilS));

    public bool Allows(Enu pointM)
    {
        bool IsIn(Coordinate[] ring) => PointLocation.IsInRing(new Coordinate(pointM.East, pointM.North), ring);
        return (IsIn(_rings[0]) && !_rings.Skip(1).Any(IsIn)) == keepsIn;
    }

    /// <summary>A vehicle that comes to the fence's heights on the right side, and whose disc crosses no edge, stays there.</summary>
    private string? TubeViolation(Occupancy vehicle, Passage[] passages)
    {
        FlightPlan plan = vehicle.Plan;
        foreach (var (stretch, fromS, _) in passages.Where((passage, i) => i == 0 || passages[i - 1].UntilS < passage.FromS))
        {
            Enu atM = stretch.PlaceM(null, fromS);
            if (!Allows(atM))
            {
                return fromS == vehicle.FromS
                    ? $"its {(plan is MulticopterPlan ? "pad" : "start")} at {atM} is {WrongSide} {name}."
                    : Invariant($"its tube enters {name} through the {(atM.Up < layer.LowM ? "floor" : "ceiling")} ")
                        + Invariant($"at {fromS:0.###} s, at {atM}.");
            }
        }

        return Deepest(passages, Math.Max(vehicle.Widest.RadiusM, ThinnestM)) is var (approach, radiusM)
            ? Invariant($"its tube {(keepsIn ? "leaves" : "enters")} {name} at {approach.TimeS:0.###} s, ")
                + Invariant($"at {plan.PositionAtM(approach.TimeS)}: ")
                + Invariant($"the edge is {approach.DistanceM:0.######} m away and the radius is {radiusM:0.######} m.")
            : null;
    }

    private (Approach Approach, double RadiusM)? Deepest(Passage[] passages, double widestM)
    {
        (Approach, double)? deepest = null;
        double depthM = PlanChecker.AllowanceM;
        foreach (Passage[] some in passages.Chunk(PassagesInBox))
        {
            Box bounds = some.Select(passage => passage.Stretch.Bounds).Aggregate((a, b) => a.With(b));
            foreach (Wall wall in _walls.Where(wall => !(wall.Bounds.GapM(bounds).HorizontalLength > widestM)))
            {
                foreach (var (stretch, fromS, untilS) in some)
                {
                    double radiusM = Math.Max(stretch.Cylinder.RadiusM, ThinnestM), cutoffM = radiusM - depthM;
                    if (!(wall.Bounds.GapM(stretch.Bounds).HorizontalLength >= cutoffM)
                        && Approach.Closest(new ArcWallGap(stretch.Arc, wall), fromS, untilS, cutoffM) is { } approach)
                    {
                        (deepest, depthM) = ((approach, stretch.Cylinder.RadiusM), radiusM - approach.DistanceM);
                    }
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

    /// <summary>A part of a stretch in which the vehicle reaches between the floor and the ceiling.</summary>
    private readonly record struct Passage(Stretch Stretch, double FromS, double UntilS);
}
