using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Onboard.Flight;
using SafePath.Precompute.Planning;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>The short flight of one vehicle in the examples, which has the crossing's profile and so its table.</summary>
internal static class Hop
{
    private static readonly Lazy<FleetPlan> Planned = new(() =>
        FleetPlanner.Plan(ScenarioFile.Load(Repository.Example("hop.scenario.json")), _ => Crossing.First.Table));

    public static FleetPlan Fleet => Planned.Value;

    public static PlannedMulticopter Vehicle => (PlannedMulticopter)Fleet.Vehicles[0];

    public static MulticopterPlan Plan => Vehicle.Plan;

    public static double MidCruiseS => (Plan.CruiseFromS + Plan.CruiseUntilS) / 2;

    public static AutopilotSettings Settings => BuiltInVehicle.SettingsFor(Vehicle);

    public static FlightRecord Fly(Fault[] faults, int seed = 1, AutopilotSettings settings = null)
    {
        using var backEnd = new BuiltInBackEnd([new BuiltInVehicle(settings ?? Settings, Controller.Table, seed, logs: null, faults)]);
        return new FleetFlight([Vehicle], backEnd, CancellationToken.None).Fly(WindKind.Gusts, null, seed, null)[0];
    }

    /// <summary>As "sitl --fault" would with this seed.</summary>
    public static FlightRecord Fly(FaultKind kind, int seed) => Fly(new FaultDraw(Vehicle, seed).Draw(kind), seed);
}
