using SafePath.Core.Plans;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Unicycles;

/// <summary>
/// Flies a fleet's unicycles, one after another: none reacts to the others, so their tracks are those of one flight. For one thread.
/// </summary>
internal sealed class UnicycleFleet(FleetPlan fleet, CancellationToken cancellation)
{
    /// <summary>Services stay up between runs, since an upload can take longer than a flight. Each holds its own copy of a table.</summary>
    private const int MostServicesKept = 16;

    private static readonly Attack?[] Attacks = [.. Enum.GetValues<Attack>().Cast<Attack?>(), null];

    /// <summary>As long as <see cref="Attacks"/>, so that one draw sets wind and pilot on the same prey.</summary>
    private static readonly Style?[] Styles = [.. Enum.GetValues<Style>().Cast<Style?>(), Style.Random, null];

    private readonly Borders _borders = new(fleet.Scenario);
    private readonly Dictionary<int, OnboardFlight> _services = [];

    /// <param name="records">In the fleet's order. Each unicycle's is filled in.</param>
    /// <param name="logs">Gets a tlog for each vehicle that has an onboard service; null for none.</param>
    public void Fly(FlightRecord?[] records, WindKind wind, double? windMps, int seed, RunLogs? logs, Action<string>? progress)
    {
        // Those flown later hunt true tracks and not plans, so the order is drawn too.
        var shared = new Noise((uint)seed).Split();
        var (inConcert, draw, backwards) = (shared.Between(0, 1) < 0.5, shared.Between(0, 1), shared.Between(0, 1) < 0.5);
        int[] order = [.. Enumerable.Range(0, records.Length).Where(index => fleet.Vehicles[index] is PlannedUnicycle)];
        foreach (var (done, index) in (backwards ? Enumerable.Reverse(order) : order).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (done % Math.Max(10, order.Length / 10) == 0)
            {
                progress?.Invoke($"Flying unicycles: {done} of {order.Length}");
            }

            var planned = (PlannedUnicycle)fleet.Vehicles[index];
            Noise noise = new Noise(((ulong)(uint)planned.Task.Id << 32) | (uint)seed).Split();
            int Choice() => (int)(Attacks.Length * (inConcert ? draw : noise.Between(0, 1)));
            var prey = new Prey(fleet, records, planned, _borders);
            double speedMps = windMps ?? planned.Task.Profile.WindMps;
            IDisturbance disturbance = wind == WindKind.Worst
                ? new Adversary(planned, speedMps, Attacks[Choice()], prey, noise.Split())
                : new Weather(planned, wind, speedMps, seed, noise.Split());
            var body = new Body(planned.Task, fleet.Scenario.SeparationM, disturbance) { StopsAtGoal = planned.Plan is FeedbackPlan };
            if (planned.Plan.Method == PlanningMethod.Tracking && logs is not null)
            {
                logs.AddTlog(planned.Task.Id, stream => records[index] = new OnboardFlight(planned, stream).Fly(body));
                continue;
            }

            records[index] = planned.Plan switch
            {
                FeedbackPlan plan => GroundFlight.Follow(plan, body, new Wanderer(planned, Styles[Choice()], prey, noise.Split())),
                PathPlan { Method: PlanningMethod.Basic } plan => GroundFlight.Replay(plan, body),
                _ => Service(planned).Fly(body),
            };
        }
    }

    private OnboardFlight Service(PlannedUnicycle planned)
    {
        OnboardFlight service = _services.GetValueOrDefault(planned.Task.Id) ?? new OnboardFlight(planned);
        if (_services.Count < MostServicesKept)
        {
            _services[planned.Task.Id] = service;
        }

        return service;
    }
}
