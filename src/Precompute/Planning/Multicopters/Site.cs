using NetTopologySuite.Geometries;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>What never moves: the area, the zones and the pads. It settles where each vehicle could land, or why it cannot.</summary>
internal sealed class Site(Scenario scenario, IReadOnlyList<Flyer> flyers)
{
    /// <summary>Keeps rounding from putting a landing column outside its goal.</summary>
    private const double GoalSpareM = 1e-4;

    /// <summary>A reserve is a little larger on the last metres of an approach than in a hover.</summary>
    private const double ApproachM = 0.05;

    private readonly Dictionary<(Barrier, double), Geometry> _grown = [];
    private readonly HashSet<(int Lander, int Owner)> _takenPads = [];

    public IReadOnlyList<Barrier> Barriers { get; } = Barrier.AllOf(scenario);

    public IReadOnlyList<Flyer> Flyers { get; } = flyers;

    /// <summary>Each vehicle as it stands on its pad for ever.</summary>
    public IReadOnlyList<Occupant> Pads { get; } = [.. flyers.Select(flyer => flyer.Parked(PadName(flyer), flyer.PadM))];

    public double SeparationM => scenario.SeparationM;

    public static RefusalException Refuse(VehicleTask task, string reason) =>
        new($"No plan for vehicle {task.Id}: {reason}") { VehicleId = task.Id };

    public static RefusalException Refuse(Flyer flyer, string reason) => Refuse(flyer.Task, reason);

    /// <summary>Rounds up, so that a distance or time given as advice is enough.</summary>
    public static string AtLeast(double value) => $"{Math.Ceiling(100 * value) / 100:0.##}";

    /// <summary>"a, b and c".</summary>
    public static string Join(IEnumerable<string> names) =>
        names.Distinct().ToList() is [_, .., var last] all ? $"{string.Join(", ", all.SkipLast(1))} and {last}" : names.First();

    /// <summary>How far apart two vehicles must stand. In a fail-safe fleet, either may stop above its place.</summary>
    public double SpacingM(Flyer first, Flyer second)
    {
        static double StrayM(Flyer flyer) => flyer.Stopper is { } stopper ? stopper.Reserves.RadiusM(0) - stopper.ColumnM + ApproachM : 0;
        double columnsM = first.Tube.ColumnRadiusM + second.Tube.ColumnRadiusM;
        return columnsM + Math.Max(StrayM(first), StrayM(second)) + SeparationM + (3 * Traffic.SpareM);
    }

    /// <summary>Whether another vehicle that stands at this place could be in the way of a landing in the goal.</summary>
    public bool IsNearGoal(Flyer flyer, Flyer other, Enu placeM) =>
        (placeM - flyer.Task.GoalM).HorizontalLength < flyer.Task.GoalRadiusM + Wide(SpacingM(flyer, other));

    /// <summary>Whether a vehicle has nowhere to land but near a later one's pad. <see cref="LandingRegion"/> settles that.</summary>
    public bool TakesPad(int lander, int owner) => _takenPads.Contains((lander, owner));

    /// <summary>The landing spots that the vehicle could reach if no vehicle before it were in the way.</summary>
    /// <exception cref="RefusalException">There are none, or its pad cannot be used.</exception>
    public Geometry LandingRegion(int index)
    {
        Flyer flyer = Flyers[index];
        RequirePad(index);
        double roomM = flyer.Task.GoalRadiusM - flyer.Tube.ColumnRadiusM - GoalSpareM;
        if (roomM < GoalSpareM && flyer.Task is not { Route.Count: > 0, GoalRadiusM: 0 })
        {
            throw Refuse(flyer, $"its goal's radiusM of {flyer.Task.GoalRadiusM} is too small for its ground column. " +
                $"A radiusM of {AtLeast(flyer.Tube.ColumnRadiusM + (2 * GoalSpareM))} would do.");
        }

        // A route lands at the centre of its goal, and has its own way there.
        Geometry goal = Regions.Circle(new Disc(flyer.Task.GoalM.Horizontal, flyer.Route is null ? roomM : GoalSpareM), flyer.PadM);
        List<Shape> barriers =
        [
            .. Beside(flyer, flyer.Task.Route is [.., var last] ? last.PositionM.Up : flyer.HeightsM.LowM)
                .Select(near => Grown(near.Barrier, Wide(near.RadiusM))),
        ];
        Geometry region = Free(goal, barriers);
        if (region.IsEmpty)
        {
            string names = Blame(barriers, shapes => Free(goal, shapes));
            throw Refuse(flyer, flyer.Route is null
                ? $"no place in its goal is clear of {names}. Move the goal or enlarge it."
                : $"its landing at the end of its route is too near {names}. Move the goal.");
        }

        region = BesidePads(index, region);

        if (flyer.Route is not null)
        {
            return region;
        }

        List<Shape> onTheWay = OnTheWay(flyer, Flyers.Where((_, other) => other > index && !TakesPad(index, other)));
        Geometry reached = Reached(flyer, region, onTheWay);
        return reached.IsEmpty
            ? throw Refuse(
                flyer, $"every way from its pad to its goal is closed by {Blame(onTheWay, shapes => Reached(flyer, region, shapes))}.")
            : reached;
    }

    /// <summary>What closes the way while every other vehicle is still on its pad, if anything does.</summary>
    public string? ClosedByPads(Flyer flyer, Geometry region)
    {
        List<Shape> onTheWay = OnTheWay(flyer, Flyers.Where(other => other != flyer));
        return Reached(flyer, region, onTheWay).IsEmpty ? Blame(onTheWay, shapes => Reached(flyer, region, shapes)) : null;
    }

    /// <summary>Where a vehicle cannot land because another stands at this place.</summary>
    public Geometry Around(Flyer flyer, Flyer other, Enu placeM) => Regions.Circle(new Disc(placeM, Wide(SpacingM(flyer, other))));

    private static string PadName(Flyer flyer) => $"the pad of vehicle {flyer.Task.Id}";

    private static double Wide(double radiusM) => (Regions.Circumscribed * radiusM) + (3 * Traffic.SpareM);

    private static Geometry Free(Geometry region, List<Shape> shapes) => Regions.Without(
        shapes.Where(shape => shape.KeepIn).Aggregate(region, (left, shape) => Regions.Within(left, shape.Outline)),
        shapes.Where(shape => !shape.KeepIn).Select(shape => shape.Outline));

    private static Geometry Reached(Flyer flyer, Geometry region, List<Shape> shapes)
    {
        Envelope all = region.EnvelopeInternal.Copy();
        all.ExpandToInclude(flyer.PadM.East, flyer.PadM.North);
        shapes.ForEach(shape => all.ExpandToInclude(shape.Outline.EnvelopeInternal));
        all.ExpandBy(1);
        return Regions.Within(region, Regions.PartAround(Free(region.Factory.ToGeometry(all), shapes), flyer.PadM));
    }

    /// <summary>Names a set of shapes that leave no room together, none of which could be left out.</summary>
    private static string Blame(List<Shape> shapes, Func<List<Shape>, Geometry> room)
    {
        // Most shapes are innocent, so they are let off in large batches first.
        List<Shape> guilty = shapes;
        for (int batch = shapes.Count; batch > 1;)
        {
            batch /= 2;
            foreach (Shape[] some in guilty.Chunk(batch))
            {
                List<Shape> rest = guilty.FindAll(shape => !some.Contains<object>(shape, ReferenceEqualityComparer.Instance));
                guilty = room(rest).IsEmpty ? rest : guilty;
            }
        }

        return Join(guilty.Select(shape => shape.Name));
    }

    private void RequirePad(int index)
    {
        Flyer flyer = Flyers[index];
        double topM = flyer.Task.Route is [var first, ..] ? first.PositionM.Up : flyer.HeightsM.LowM;
        foreach (var (barrier, radiusM) in Beside(flyer, topM))
        {
            double clearanceM = barrier.ClearanceM(flyer.PadM), neededM = radiusM + (3 * Traffic.SpareM);
            if (clearanceM < neededM && barrier.GapM(double.NegativeInfinity, GroundRules.HandOverHeightM) > 0)
            {
                throw Refuse(flyer, $"its climb from the pad meets {barrier.Name}. Move its start, or fly under the zone's floor.");
            }

            if (clearanceM < neededM)
            {
                throw Refuse(flyer, clearanceM < 0.01
                    ? $"its pad is {(barrier.KeepIn ? "on or beyond" : "in")} {barrier.Name}. Move its start."
                    : $"its pad is {clearanceM:0.##} m from {barrier.Name}, and its ground column needs {AtLeast(neededM)} m. " +
                        "Move its start.");
            }
        }

        foreach (Flyer other in Flyers.Skip(index + 1))
        {
            double apartM = (other.PadM - flyer.PadM).Length;
            if (apartM < SpacingM(flyer, other))
            {
                throw Refuse(flyer, $"its pad is {apartM:0.##} m from the pad of vehicle {other.Task.Id}, " + (apartM <= SeparationM
                    ? $"and the separation alone needs {SeparationM} m. Move them apart."
                    : $"and their ground columns{(flyer.Stopper is null ? string.Empty : ", a stop's reserve")} and the separation " +
                        $"need {AtLeast(SpacingM(flyer, other))} m. Move them apart."));
            }
        }
    }

    /// <summary>The part of a region that is clear of others' pads. If none is, an ordinary plan counts on their being left.</summary>
    private Geometry BesidePads(int index, Geometry region)
    {
        Flyer flyer = Flyers[index];
        bool Counts(int other) => (other > index || (other < index && flyer.Stopper is not null))
            && IsNearGoal(flyer, Flyers[other], Flyers[other].PadM);
        Shape Taken(Flyer other) => new(PadName(other), Around(flyer, other, other.PadM), KeepIn: false);
        int[] near = [.. Enumerable.Range(0, Flyers.Count).Where(Counts)];
        List<Shape> pads = [.. near.Select(other => Taken(Flyers[other]))];
        if (Free(region, pads) is { IsEmpty: false } beside)
        {
            return beside;
        }

        if (flyer.Stopper is not null)
        {
            string names = Blame(pads, shapes => Free(region, shapes));
            throw Refuse(flyer, $"it would land too near {names}, and a fail-safe plan cannot count on a pad being left. " +
                $"It must land {AtLeast(near.Max(other => Wide(SpacingM(flyer, Flyers[other]))))} m from a pad. " +
                (flyer.Route is null ? "Move the goal or enlarge it." : "Move the goal."));
        }

        _takenPads.UnionWith(near.Where((_, i) => pads[i].Outline.Intersects(region)).Select(other => (index, other)));
        return region;
    }

    /// <summary>What it must go round at every height that it may have.</summary>
    private List<Shape> OnTheWay(Flyer flyer, IEnumerable<Flyer> parked)
    {
        var ((lowM, highM), (radiusM, _, halfM)) = (flyer.HeightsM, flyer.Tube);
        double neededM = SeparationM + (2 * Traffic.SpareM);
        return
        [
            .. Barrier.AtLevel(Barrier.AtLevel(Barriers, lowM, halfM), highM, halfM).Select(barrier => Grown(barrier, radiusM)),
            .. from other in parked
               let aboveM = Math.Max(0, highM - halfM - other.Tube.HalfHeightM)
               where aboveM < neededM
               let reachM = other.Tube.ColumnRadiusM + Math.Sqrt((neededM * neededM) - (aboveM * aboveM)) + radiusM
               select new Shape(PadName(other), Regions.Circle(new Disc(other.PadM, reachM)), KeepIn: false),
        ];
    }

    /// <summary>The barriers that a climb or descent to this height passes, each with the vehicle's widest radius beside it.</summary>
    private IEnumerable<(Barrier Barrier, double RadiusM)> Beside(Flyer flyer, double topM)
    {
        // The column's radius holds for the clock error beyond the hand-over.
        double lateM = Math.Max(flyer.Limits.ClimbMps, flyer.Limits.DescentMps) * flyer.Task.Profile.ClockErrorS;
        var (radiusM, columnM, halfM) = flyer.Tube;
        return Barriers.Where(barrier => barrier.Reaches(-halfM, topM + halfM)).Select(barrier =>
            (barrier, barrier.Reaches(-halfM, Math.Min(topM, flyer.HandOverM(topM) + lateM) + halfM) ? columnM : radiusM));
    }

    private Shape Grown(Barrier barrier, double radiusM) => new(
        barrier.Name,
        _grown.TryGetValue((barrier, radiusM), out Geometry? grown) ? grown : _grown[(barrier, radiusM)] = Regions.Grown(barrier, radiusM),
        barrier.KeepIn);

    private sealed record Shape(string Name, Geometry Outline, bool KeepIn);
}
