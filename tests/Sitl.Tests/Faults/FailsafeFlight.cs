using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Precompute.Planning;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Tests.Faults;

public enum Leg
{
    Climb,
    Hover,
    Acceleration,
    Cruise,
    Braking,
    Turn,
    Descent,
}

/// <summary>
/// One example quad that loses its service, 20 m up on a route that goes east and turns north. The wind reverses a second before the
/// fault, so that the law is fighting it, and again at the fault, so that it adds to the acceleration that the autopilot keeps.
/// </summary>
/// <param name="WindMps">The air's velocity just after the fault.</param>
internal sealed record FailsafeFlight(Leg Leg, Enu WindMps)
{
    private const double ReversedForS = 1.1, ReversesEveryS = 3.5;

    private const string Route = """
        { "origin": { "latDeg": 47.397742, "lonDeg": 8.545594, "amslM": 489.4 }, "separationM": 5,
          "area": [{ "eastM": -300, "northM": -300 }, { "eastM": 300, "northM": -300 }, { "eastM": 0, "northM": 600 }],
          "profiles": { "quad": "quad.profile.json" },
          "vehicles": [{ "id": 1, "profile": "quad", "start": { "eastM": 0, "northM": 0 }, "waypoints": [
            { "eastM": 0, "northM": 0, "heightM": 20, "holdS": 4 }, { "eastM": 60, "northM": 0, "heightM": 20 },
            { "eastM": 60, "northM": 50, "heightM": 20 }] }] }
        """;

    private static readonly Lazy<PlannedMulticopter> Planned = new(() => (PlannedMulticopter)FleetPlanner.Plan(
        ScenarioFile.Parse(Route, Repository.Example("route.json")), _ => Crossing.First.Table).Vehicles[0]);

    public static PlannedMulticopter Vehicle => Planned.Value;

    public Fault Fault { get; init; } = new(FaultKind.ServiceCrash, 0);

    public BuiltInFirmware Firmware { get; init; }

    public string? Px4BuildDir { get; init; }

    /// <summary>Set a second before the fault, since preflight would refuse them.</summary>
    public (string Name, float Value)[] Parameters { get; init; } = [];

    public double AtS => Leg switch
    {
        Leg.Climb => First(state => state.PositionM.Up > 12),
        Leg.Hover => First(state => state.VelocityMps.East > 0.01) - 1.5,
        Leg.Acceleration => First(state => state.VelocityMps.East > 1.8),
        Leg.Cruise => First(state => state.VelocityMps.East > 4.95) + 2,
        Leg.Braking => First(state => state.PositionM.East > 30 && state.VelocityMps.East < 3.5),
        Leg.Turn => First(state => state.VelocityMps.North > 0.9),
        _ => First(state => state.VelocityMps.Up < -0.5 && state.PositionM.Up < 10),
    };

    /// <summary>The truth from the fault on, while it is in the air.</summary>
    public TimedPosition[] Fly()
    {
        using var folder = new TempFolder();
        double atS = AtS;
        Fault[] faults = [Fault with { AtS = atS }];
        var options = new SitlOptions { Firmware = Firmware, Px4BuildDir = Px4BuildDir };
        var logs = new RunLogs(folder.Root, new FileBatch());
        using IBackEnd backEnd = Px4BuildDir is null
            ? new BuiltInBackEnd([new BuiltInVehicle(options.SettingsFor(Vehicle), Controller.Table, 1, logs: null, faults)])
            : new LockstepBackEnd([Vehicle], _ => faults, options, 1, logs, SimulatorKey.Trusted, BuiltInBackEnd.StartUtc, default);

        new FleetFlight([Vehicle], new Meddled(backEnd, this, atS), CancellationToken.None).Fly(WindKind.Calm, null, 1, null);

        Assert.False(backEnd.Vehicles[0].Armed);
        return [.. backEnd.Vehicles[0].Truth.Where(row => row.TimeS >= atS && row.PositionM.Up > 0.1)];
    }

    private static double First(Predicate<ReferenceState> holds) => Enumerable.Range(0, 2000)
        .Select(step => Vehicle.Plan.DepartS + (0.1 * step)).First(timeS => holds(Vehicle.Plan.Trajectory.At(timeS)));

    private Enu AirMps(double sinceS)
    {
        bool reversed = sinceS < 0 ? sinceS >= -ReversedForS : (int)(sinceS / ReversesEveryS) % 2 == 1;
        return reversed ? -WindMps : WindMps;
    }

    private sealed class Meddled(IBackEnd inner, FailsafeFlight flight, double atS) : IBackEnd
    {
        private bool _hasSet;

        public string Name => inner.Name;

        public string Description => inner.Description;

        public IReadOnlyList<ISimulatedVehicle> Vehicles => inner.Vehicles;

        public TimeSpan Now => inner.Now;

        public long UnixUs => inner.UnixUs;

        public void Advance()
        {
            if (Vehicles[0] is { Truth: [.., var latest] } vehicle)
            {
                vehicle.SetWind(flight.AirMps(latest.TimeS - atS));
                if (!_hasSet && latest.TimeS > atS - 1)
                {
                    _hasSet = true;
                    var ground = new MavlinkEndpoint(vehicle.GroundLink, new Address(250, 190));
                    Array.ForEach(flight.Parameters, each =>
                        ground.Send(new ParamSet(BitConverter.SingleToUInt32Bits(each.Value), 1, 1, each.Name, ParameterType.Real32)));
                }
            }

            inner.Advance();
        }

        public void Dispose()
        {
        }
    }
}
