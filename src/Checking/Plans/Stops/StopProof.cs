using SafePath.Checking.Margins;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>Tests whether a fleet is fail-safe. Each vehicle is a job of its own, so the findings do not depend on the cores.</summary>
internal sealed class StopProof
{
    private readonly Scenario _scenario;
    private readonly CancellationToken _cancellation;
    private readonly Stopper[] _vehicles;
    private readonly PairRules _pairs;

    /// <summary>Those that one vehicle has alone.</summary>
    private readonly StopHazard[] _unstoppable;

    public StopProof(FleetPlan fleet, Occupancy[] occupancies, CancellationToken cancellation)
    {
        (_scenario, _cancellation) = (fleet.Scenario, cancellation);
        Dictionary<FlightPlan, MulticopterProfile> profiles = new(ReferenceEqualityComparer.Instance);
        Dictionary<MulticopterProfile, RampMargins> ramps = [];
        foreach (var (task, _, plan) in fleet.Vehicles.OfType<PlannedMulticopter>())
        {
            profiles[plan] = task.Profile;
            ramps[task.Profile] = ramps.GetValueOrDefault(task.Profile) ?? new RampMargins(task.Profile, StopRules.RampS(task.Profile));
        }

        Stopper StopperOf(Occupancy occupancy) => new(occupancy, profiles[occupancy.Plan], ramps[profiles[occupancy.Plan]]);
        Occupancy[] multicopters = [.. occupancies.Where(occupancy => occupancy.Plan is MulticopterPlan)];
        _vehicles = Jobs.Each(multicopters.Length, i => StopperOf(multicopters[i]), cancellation);
        _unstoppable =
        [
            .. occupancies.Select(occupancy => occupancy.Plan).OfType<UnicyclePlan>()
                .Select(plan => Alone(HazardCause.CannotStop, plan, [new PlanSpan(plan.DepartS, plan.ArriveS)])),
            .. _vehicles.Where(vehicle => vehicle.Ramps.Unfit.Count > 0)
                .Select(vehicle => Alone(HazardCause.NoRoomToStop, vehicle.Plan, vehicle.Ramps.Unfit)),
        ];
        double fromS = _vehicles.Select(vehicle => vehicle.Plan.DepartS).DefaultIfEmpty().Min();
        _pairs = new PairRules(_scenario, new PlanSpan(fromS, _vehicles.Select(vehicle => vehicle.Plan.ArriveS).DefaultIfEmpty().Max()));
    }

    /// <summary>Only the yes or no, which ends at the first hazard.</summary>
    public bool Holds()
    {
        bool holds = _unstoppable.Length == 0;
        Jobs.Each(_vehicles.Length, Test, _cancellation);
        return holds;

        bool Test(int i)
        {
            for (int j = 0; j < _vehicles.Length && Volatile.Read(ref holds); j++)
            {
                if (i != j && !_pairs.AreKept(_vehicles[i], _vehicles[j], aborts: i < j))
                {
                    Volatile.Write(ref holds, false);
                }
            }

            return true;
        }
    }

    public StopFindings Findings()
    {
        (string? Zone, Fence Fence)[] fences =
        [
            .. _scenario.KeepOut.Select(zone => ((string?)zone.Name, Fence: Fence.Of(zone)))
                .Prepend((null, Fence: Fence.Around(_scenario.AreaM)))
                .Where(each => each.Fence.Malformation is null),
        ];
        List<StopHazard>[] hazards = Jobs.Each(_vehicles.Length, HazardsOf, _cancellation);
        Trespass[][] trespasses = Jobs.Each(_vehicles.Length, i => TrespassesOf(_vehicles[i], fences), _cancellation);
        return new StopFindings([.. _unstoppable, .. hazards.SelectMany(each => each)], [.. trespasses.SelectMany(each => each)])
        {
            RunsOnS = _vehicles.Select(vehicle => vehicle.RunsOnS).DefaultIfEmpty().Max(),
        };
    }

    private static StopHazard Alone(HazardCause cause, FlightPlan plan, IReadOnlyList<PlanSpan> spans) =>
        new() { Cause = cause, VehicleId = plan.VehicleId, Spans = spans, WorstS = spans[0].FromS };

    private static Trespass[] TrespassesOf(Stopper vehicle, (string? Zone, Fence Fence)[] fences) =>
    [
        .. fences.Select(each => new Trespass(vehicle.Plan.VehicleId, each.Zone, Trespasses.Of(vehicle, each.Fence)))
            .Where(trespass => trespass.Spans.Count > 0),
    ];

    private List<StopHazard> HazardsOf(int i)
    {
        List<StopHazard> found = [];
        for (int j = 0; j < _vehicles.Length; j++)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (i != j && !_pairs.AreKept(_vehicles[i], _vehicles[j], aborts: i < j))
            {
                found.AddRange(_pairs.OfStop(_vehicles[i], _vehicles[j]));
                if (i < j && _pairs.OfAbort(_vehicles[i], _vehicles[j]) is { } abort)
                {
                    found.Add(abort);
                }
            }
        }

        return found;
    }
}
