using NetTopologySuite.Geometries;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using Polygon = NetTopologySuite.Geometries.Polygon;

namespace SafePath.Precompute.Tests.Planning;

/// <summary>Slow, obvious geometry to hold the planner's refusals against.</summary>
internal sealed class Survey(Scenario scenario)
{
    private const double StepM = 1;

    private readonly Polygon _area = Shape(scenario.AreaM);
    private readonly Polygon[] _zones = [.. scenario.KeepOut.Select(zone => Shape(zone.PolygonM))];

    /// <summary>The distance to the nearest zone or to the area's edge; zero on the wrong side of one.</summary>
    public double ClearanceM(Enu pointM)
    {
        var point = new Point(pointM.East, pointM.North);
        return _area.Contains(point) ? _zones.Select(zone => zone.Distance(point)).Append(_area.Shell.Distance(point)).Min() : 0;
    }

    /// <summary>Whether every vehicle has a good pad, a way past all other pads, and a landing spot of its own clear of them.</summary>
    public bool LooksPossible()
    {
        IReadOnlyList<MulticopterTask> tasks = [.. scenario.Vehicles.Cast<MulticopterTask>()];
        if (!tasks.All(task => CanStand(task, task.StartM)))
        {
            return false;
        }

        List<List<Enu>> spotsM = [.. tasks.Select(Spots).TakeWhile(spots => spots.Count > 0)];
        var random = new Random(1);
        return spotsM.Count == tasks.Count && Enumerable.Range(0, 1000).Any(_ => Fit(spotsM, random));
    }

    private static Polygon Shape(IReadOnlyList<Enu> cornersM) =>
        new(new LinearRing([.. cornersM.Append(cornersM[0]).Select(corner => new Coordinate(corner.East, corner.North))]));

    private static Tube TubeOf(MulticopterTask task) => Tube.For(task.Profile, Scenes.BoundM);

    private double SpacingM(MulticopterTask first, MulticopterTask second) =>
        TubeOf(first).ColumnRadiusM + TubeOf(second).ColumnRadiusM + scenario.SeparationM;

    private bool CanStand(MulticopterTask task, Enu placeM) => ClearanceM(placeM) > TubeOf(task).ColumnRadiusM + 0.02
        && scenario.Vehicles.Cast<MulticopterTask>().All(
                other => other == task || (other.StartM - placeM).Length > SpacingM(task, other) + 0.05);

    private bool CanCruise(MulticopterTask task, Enu placeM) => ClearanceM(placeM) > TubeOf(task).RadiusM + (StepM / 2)
        && scenario.Vehicles.Cast<MulticopterTask>().All(other =>
            other == task
            || task.CruiseHeightM - TubeOf(task).HalfHeightM - TubeOf(other).HalfHeightM > scenario.SeparationM + 0.01
            || (other.StartM - placeM).Length > SpacingM(task, other));

    /// <summary>Floods a lattice from the pad.</summary>
    private List<Enu> Spots(MulticopterTask task)
    {
        HashSet<(int, int)> seen = [(0, 0)];
        var queue = new Queue<(int East, int North)>(seen);
        var spotsM = new List<Enu>();
        while (queue.TryDequeue(out var node))
        {
            Enu placeM = task.StartM + (StepM * new Enu(node.East, node.North));
            if (!CanCruise(task, placeM))
            {
                continue;
            }

            if ((placeM - task.GoalM).Length + TubeOf(task).ColumnRadiusM < task.GoalRadiusM - 0.05 && CanStand(task, placeM))
            {
                spotsM.Add(placeM);
            }

            (int, int)[] beside =
                [(node.East + 1, node.North), (node.East - 1, node.North), (node.East, node.North + 1), (node.East, node.North - 1)];
            Array.ForEach([.. beside.Where(seen.Add)], queue.Enqueue);
        }

        return spotsM;
    }

    private bool Fit(List<List<Enu>> spotsM, Random random)
    {
        var taken = new List<(MulticopterTask Task, Enu SpotM)>();
        foreach (var (task, choicesM) in scenario.Vehicles.Cast<MulticopterTask>().Zip(spotsM))
        {
            List<Enu> freeM = choicesM.FindAll(
                spotM => taken.TrueForAll(other => (other.SpotM - spotM).Length > SpacingM(task, other.Task) + 0.05));
            if (freeM.Count == 0)
            {
                return false;
            }

            taken.Add((task, freeM[random.Next(freeM.Count)]));
        }

        return true;
    }
}
