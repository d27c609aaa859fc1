using NetTopologySuite.Geometries;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>What never moves: the area, the zones and the pads. It settles where each vehicle could land, or why it cannot.</summary>
internal sealed class Site(Scenario scenario, IReadOnlyList<Flyer> flyers)
{
    /// <summary>Keeps rounding from putting a landing column outside its goal.</summary>
    private const double GoalSpareM = 1e-4;

    private readonly Dictionary<(Barrier, double), Geometry> _grown = [];

    public IReadOnlyList<Barrier> Barriers { get; } = Barrier.AllOf(scenario);

    public IReadOnlyList<Flyer> Flyers { get; } = flyers;

    public double SeparationM => scenario.SeparationM;

    public static RefusalException Refuse(VehicleTask task, string reason) => new($"No plan for vehicle {task.Id}: {reason}");

    public static RefusalException Refuse(Flyer flyer, string reason) => Refuse(flyer.Task, reason);

    public static Occupant Pad(Flyer flyer) => flyer.Parked($"the pad of vehicle {flyer.Task.Id}", flyer.PadM);

    /// <summary>Rounds up, so that a distance or time given as advice is enough.</summary>
    public static string AtLeast(double value) => $"{Math.Ceiling(100 * value) / 100:0.##}";

    /// <summary>"a, b and c".</summary>
    public static string Join(IEnumerable<string> names) =>
        names.Distinct().ToList() is [_, .., var last] all ? $"{string.Join(", ", all.SkipLast(1))} and {last}" : names.First();

    /// <summary>How far apart two vehicles must stand.</summary>
    public double SpacingM(Flyer first, Flyer second) =>
        first.Tube.ColumnRadiusM + second.Tube.ColumnRadiusM + SeparationM + (3 * Traffic.SpareM);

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
        List<Shape> inGoal =
        [
            .. Beside(flyer, flyer.Task.Route is [.., var last] ? last.PositionM.Up : flyer.Task.CruiseHeightM)
                .Select(near => Grown(near.Barrier, Wide(near.RadiusM))),
            .. Flyers.Skip(index + 1).Select(later => KeepAway(flyer, later)),
        ];
        Geometry region = Free(goal, inGoal);
        if (region.IsEmpty)
        {
            string names = Blame(inGoal, shapes => Free(goal, shapes));
            throw Refuse(flyer, flyer.Route is null
                ? $"no place in its goal is clear of {names}. Move the goal or enlarge it."
                : $"its landing at the end of its route is too near {names}. Move the goal.");
        }

        if (flyer.Route is not null)
        {
            return region;
        }

        List<Shape> onTheWay = OnTheWay(flyer, Flyers.Skip(index + 1));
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
        double topM = flyer.Task.Route is [var first, ..] ? first.PositionM.Up : flyer.Task.CruiseHeightM;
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
                    : $"and their ground columns and the separation need {AtLeast(SpacingM(flyer, other))} m. Move them apart."));
            }
        }
    }

    private Shape KeepAway(Flyer flyer, Flyer later) => new(Pad(later).Name, Around(flyer, later, later.PadM), KeepIn: false);

    private List<Shape> OnTheWay(Flyer flyer, IEnumerable<Flyer> parked)
    {
        var traffic = new Traffic([], SeparationM);
        return
        [
            .. Barrier.AtLevel(Barriers, flyer.Task.CruiseHeightM, flyer.Tube.HalfHeightM)
                .Select(barrier => Grown(barrier, flyer.Tube.RadiusM)),
            .. from other in parked
               let pad = Pad(other)
               let reachM = traffic.ReachM(flyer, pad, 0)
               where reachM > 0
               select new Shape(pad.Name, Regions.Circle(new Disc(other.PadM, reachM + flyer.Tube.RadiusM)), KeepIn: false),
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
