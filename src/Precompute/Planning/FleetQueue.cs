using System.Diagnostics;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Feedback;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Planning.Paths;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning;

/// <summary>Hands each vehicle in turn to the planner of its model and method, with what the others leave it.</summary>
internal sealed class FleetQueue
{
    /// <summary>A larger fleet does not announce every vehicle, but one every <see cref="ProgressPeriod"/>.</summary>
    private const int MostAnnounced = 20;

    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromSeconds(2);

    private readonly Scenario _scenario;
    private readonly IReadOnlyDictionary<VehicleProfile, TrackingTable> _tables;
    private readonly long _mostBytes;
    private readonly Action<string>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly SequentialPlanner _multicopters;
    private readonly List<PlannedVehicle> _planned = [];
    private readonly List<Lazy<Passer>> _passers = [];

    /// <param name="mostBytes">The memory that the search for one vehicle may take.</param>
    public FleetQueue(
        Scenario scenario,
        IReadOnlyDictionary<VehicleProfile, TrackingTable> tables,
        bool failSafe,
        long mostBytes,
        Action<string>? progress,
        CancellationToken cancellation)
    {
        (_scenario, _tables, _mostBytes, _progress, _cancellation) = (scenario, tables, mostBytes, progress, cancellation);
        double? abortSpreadS = failSafe ? scenario.AbortSpreadS : null;
        List<Flyer> flyers =
        [
            .. scenario.Vehicles.OfType<MulticopterTask>()
                .Select(task => new Flyer(task, Flyer.TubeFor(task.Profile, tables[task.Profile].BoundM), abortSpreadS)),
        ];
        _multicopters = new SequentialPlanner(new Site(scenario, flyers), mostBytes, flyers.Count == scenario.Vehicles.Count, cancellation);
    }

    /// <returns>Its <see cref="FlightPlan.FleetStartS"/> means nothing yet.</returns>
    /// <exception cref="RefusalException">Some vehicle has no plan.</exception>
    public FleetPlan PlanAll()
    {
        var (memory, silence, count) = (new MemoryLimit(_mostBytes), new Stopwatch(), _scenario.Vehicles.Count);
        foreach (var (index, task) in _scenario.Vehicles.Index())
        {
            if (index == 0 || count <= MostAnnounced || silence.Elapsed >= ProgressPeriod)
            {
                _progress?.Invoke($"Planning vehicle {task.Id} ({index + 1} of {count})");
                silence.Restart();
            }

            _cancellation.ThrowIfCancellationRequested();
            _planned.Add(task is UnicycleTask unicycle ? PlanUnicycle(unicycle) : PlanMulticopter());
            memory.Keep(_planned[^1], count);
        }

        return new FleetPlan(_scenario, _planned);
    }

    private PlannedMulticopter PlanMulticopter()
    {
        var (flyer, cruise) = _multicopters.PlanNext(_passers.Select(passer => passer.Value));
        var table = (MulticopterTable)_tables[flyer.Task.Profile];
        return new PlannedMulticopter(flyer.Task, table, flyer.Plan(cruise, _scenario.Origin, table.Id, fleetStartS: 0));
    }

    private PlannedUnicycle PlanUnicycle(UnicycleTask task)
    {
        var table = task.Method == PlanningMethod.Tracking ? (UnicycleTable)_tables[task.Profile] : null;
        Surroundings around = Surroundings.Of(task, _scenario, _planned).With(_multicopters.WaitingPads);
        Surroundings polite = around.With(_multicopters.HeldSpots);
        UnicyclePlan plan;
        try
        {
            plan = Plan(polite, table);
        }
        catch (RefusalException) when (polite.Hazards.Count > around.Hazards.Count)
        {
            // Leaving the later multicopters' spots free is a favour, and is dropped if this vehicle would have no plan.
            plan = Plan(around, table);
        }

        _passers.Add(new Lazy<Passer>(() => new Passer(plan)));
        return new PlannedUnicycle(task, table, plan);
    }

    private UnicyclePlan Plan(Surroundings around, UnicycleTable? table)
    {
        UnicycleTask task = around.Task;
        if (task.Method is PlanningMethod.Centralized or PlanningMethod.LeastRestrictive)
        {
            return FeedbackPlanner.Plan(around, _scenario.Origin, _mostBytes, _progress, _cancellation);
        }

        double radiusM = table?.BoundM ?? 0;
        return new PathPlan
        {
            VehicleId = task.Id,
            Origin = _scenario.Origin,
            FleetStartS = 0,
            HeightM = task.CruiseHeightM,
            Path = PathPlanner.Plan(around, table is null ? task.Profile.Limits : task.Profile.Plan, radiusM, _mostBytes, _cancellation),
            TableId = table?.Id,
            RadiusM = radiusM,
        };
    }
}
