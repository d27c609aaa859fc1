using System.Globalization;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Reports;
using SafePath.Onboard.Flight;
using SafePath.Precompute.Checking;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Px4;
using SafePath.Sitl.Serial;
using SafePath.Sitl.Unicycles;

namespace SafePath.Sitl.Harness;

/// <summary>Flies and judges runs of a campaign, one at a time.</summary>
/// <param name="check">The fleet's, if it is at hand. Only a run with a fault needs it.</param>
internal sealed class Trial(FleetPlan fleet, SitlOptions options, CancellationToken cancellation, CheckResult? check = null)
{
    private const int MostIdsListed = 12;

    private readonly PlannedMulticopter[] _multicopters = [.. fleet.Vehicles.OfType<PlannedMulticopter>()];
    private readonly UnicycleFleet _unicycles = new(fleet, cancellation);

    // A unicycle has no receiver, and an exact clock.
    private GpsKind? Gps => _multicopters.Length > 0 ? options.Gps : null;

    private ClockSource Clock => _multicopters.Length > 0 ? options.Clock : ClockSource.Simulated;

    /// <param name="logs">Null for no logs, which only the built-in simulator can do without.</param>
    public JudgedRun Fly(int index, RunLogs? logs, Action<string>? progress)
    {
        int seed = unchecked(options.Seed + index);
        WindKind wind = options.Winds[(int)((uint)(options.DrawsFaults ? seed : index) % options.Winds.Count)];
        var records = new FlightRecord?[fleet.Vehicles.Count];
        progress?.Invoke(options.Px4BuildDir is null ? "Starting the built-in simulator" : "Starting PX4 for each vehicle");
        var (name, description) = _multicopters.Length == 0
            ? (BuiltInBackEnd.BuiltInName, BuiltInBackEnd.BuiltInDescription)
            : FlyMulticopters(records, wind, seed, logs, progress);
        _unicycles.Fly(records, wind, options.WindSpeedMps, seed, logs, progress);
        FlightRecord[] flown = [.. records.OfType<FlightRecord>()];
        var result = Judge.Decide(fleet, flown, name, [.. Conditions(description, wind, seed)]);
        if (options.Fault is not null)
        {
            result = FaultJudge.Decide(result, fleet, check ??= PlanChecker.Check(fleet, cancellation), flown, options);
        }

        return Describe(index, seed, description, result, flown);
    }

    /// <summary>Adds to a verdict how the run was flown.</summary>
    public JudgedRun Describe(int index, int seed, string autopilot, FleetResult result, IEnumerable<FlightRecord> flown) =>
        new(index, seed, autopilot, result with { AutopilotSteered = options.Controller != Controller.Table })
        {
            Physics = options.Physics,
            Clock = Clock,
            Gps = Gps,
            MaxClockErrorS = flown.Max(record => record.MaxClockErrorS),
        };

    /// <param name="startUtc">Of the built-in physics. SIH has the host's.</param>
    public IBackEnd OpenBackEnd(int seed, RunLogs? logs, TrustedKeys keys, DateTimeOffset startUtc)
    {
        Dictionary<int, Fault[]> faults = FleetFaults.Draw(fleet, options, seed);
        Fault[]? FaultsOf(PlannedMulticopter planned) => faults.GetValueOrDefault(planned.Task.Id);

        if (options.Px4BuildDir is not null && logs is not null)
        {
            return options.Physics == PhysicsKind.Sih
                ? new SihBackEnd(_multicopters, FaultsOf, options, logs, keys, cancellation)
                : new LockstepBackEnd(_multicopters, FaultsOf, options, seed, logs, keys, startUtc, cancellation);
        }

        return options.Onboard is { } program && logs is not null
            ? new SerialBackEnd(_multicopters, program, options, seed, logs)
            : new BuiltInBackEnd(Array.ConvertAll(_multicopters, planned => new BuiltInVehicle(
                options.SettingsFor(planned) with { StartUtc = startUtc }, options.Controller, seed, logs, FaultsOf(planned), keys)));
    }

    private static string Named(IEnumerable<PlannedVehicle> vehicles) => string.Join("; ", vehicles
        .GroupBy(vehicle => vehicle.Plan.Method, vehicle => vehicle.Task.Id)
        .Select(ids => $"{ids.Key.Name()}: " + ids.Count() switch
        {
            1 => $"vehicle {ids.First()}",
            <= MostIdsListed => $"vehicles {string.Join(", ", ids)}",
            var count => $"{count} vehicles",
        }));

    private (string Name, string Description) FlyMulticopters(
        FlightRecord?[] records, WindKind wind, int seed, RunLogs? logs, Action<string>? progress)
    {
        try
        {
            using IBackEnd backEnd = OpenBackEnd(seed, logs, SimulatorKey.Trusted, BuiltInBackEnd.StartUtc);
            var flown = new FleetFlight(_multicopters, backEnd, cancellation).Fly(wind, options.WindSpeedMps, seed, progress);
            var places = Enumerable.Range(0, records.Length).Where(index => fleet.Vehicles[index] is PlannedMulticopter);
            foreach (var (index, record) in places.Zip(flown))
            {
                records[index] = record;
            }

            return (backEnd.Name, backEnd.Description);
        }
        catch (Px4Exception error)
        {
            throw new RefusalException(error.Message, error);
        }
    }

    public IEnumerable<(string Name, string Value)> Conditions(string autopilot, WindKind wind, int seed)
    {
        double windMps = options.WindSpeedMps ?? fleet.Vehicles.Max(vehicle => vehicle.Task.Profile.WindMps);
        double turnRadS = fleet.Vehicles.Max(vehicle => (vehicle as PlannedUnicycle)?.Task.Profile.TurnErrorRadS ?? 0);
        var byPlace = fleet.Vehicles.ToLookup(vehicle => vehicle.Plan.Method == PlanningMethod.Tracking);
        yield return ("Autopilot", autopilot);
        yield return ("Physics", options.Physics == PhysicsKind.Sih ? "PX4's SIH" : "built-in");
        yield return ("Clock", Clock == ClockSource.Gps ? "GPS" : "simulated");
        if (Gps is { } gps)
        {
            yield return ("GPS", gps == GpsKind.Rtk ? "RTK" : "standard");
        }

        if (options.Onboard is { } program)
        {
            yield return ("Onboard service", $"{program.Path}, over a pseudo-terminal at {program.Baud} baud");
        }

        yield return ("Wind", wind == WindKind.Calm ? "calm" : $"{wind.ToString().ToLowerInvariant()}, up to {windMps} m/s"
            + (turnRadS > 0 ? $", with a turn error of up to {turnRadS} rad/s" : string.Empty));
        if (byPlace.Contains(true))
        {
            bool byTable = options.Controller == Controller.Table;
            yield return ("Controller", byTable ? "tracking table" : "the autopilot's own loop, with no guarantee");
            yield return ("Flown onboard", Named(byPlace[true]));
        }

        if (byPlace.Contains(false))
        {
            yield return ("Flown on the ground", Named(byPlace[false]));
        }

        yield return ("Seed", seed.ToString(CultureInfo.InvariantCulture)
            + (options.Runs > 1 ? $", the worst of {options.Runs} runs" : string.Empty));
    }
}
