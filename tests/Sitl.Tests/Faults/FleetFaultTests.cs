using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>Whom a fault strikes, and when.</summary>
public sealed class FleetFaultTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static FleetPlan Fleet => Crossing.Fleet;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_fault_strikes_the_vehicle_and_the_instant_that_were_named()
    {
        double atS = Planned(3).Plan.CruiseFromS + 1;

        FleetResult result = Fly(new SitlOptions { Fault = FaultKind.ServiceCrash, FaultVehicleId = 3, FaultAtS = atS });

        Assert.Equal(["arrived", "arrived", "handed-over", "arrived"], result.Vehicles.Select(vehicle => vehicle.Outcome));
        Assert.InRange(result.Vehicles[2].Loss.TimeS - atS, 0, 0.6);
        Assert.Empty(result.Fault.Defects);
    }

    [Theory]
    [InlineData(null, 2, null, "need --fault")]
    [InlineData(null, null, -20.0, "need --fault")]
    [InlineData(FaultKind.Abort, 9, null, "no such vehicle. Its ids are 1, 2, 3, 4.")]
    [InlineData(FaultKind.Abort, 2, 20.0, "can strike vehicle 2 only from")]
    [InlineData(FaultKind.Covered, null, -1e4, "can strike this fleet only from")]
    [InlineData(FaultKind.LinkLoss, null, double.NaN, "can strike vehicle 1 only from")]
    [InlineData(FaultKind.NoStart, null, -20.0, "has no instant")]
    public void A_wrong_vehicle_or_instant_is_bad_input_and_nothing_is_written(FaultKind? kind, int? id, double? atS, string why)
    {
        var options = new SitlOptions { Fault = kind, FaultVehicleId = id, FaultAtS = atS };

        Assert.Contains(why, Assert.Throws<InputException>(() => Campaign.Run(Fleet, options, _folder.Root)).Message);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void Covered_draws_reach_every_covered_cause_on_every_vehicle_in_every_phase_and_nothing_else()
    {
        var drawn = Enumerable.Range(1, 10_000)
            .Select(seed => FleetFaults.Draw(Fleet, new SitlOptions { Fault = FaultKind.Covered }, seed)
                .Single(each => each.Value[0].Form != FaultForm.Follows))
            .Select(each => (Assert.Single(each.Value).Kind, each.Key, FaultDraw.PhaseAt(Planned(each.Key), each.Value[0].AtS)))
            .ToHashSet();

        Assert.Equal(
            ["abort", "abort-all", "link-loss", "loop-stall", "low-battery", "no-start", "service-crash"],
            drawn.Select(each => each.Kind.Name()).Distinct().Order());
        Assert.Equal(4 * ((6 * 8) + 1), drawn.Count);
    }

    [Fact]
    public void Random_draws_pick_any_vehicle_unless_one_is_named()
    {
        IEnumerable<int> Struck(int? id) => Enumerable.Range(1, 100)
            .SelectMany(seed => FleetFaults.Draw(Fleet, new SitlOptions { Fault = FaultKind.Random, FaultVehicleId = id }, seed))
            .Where(each => each.Value[0].Form != FaultForm.Follows).Select(each => each.Key).Distinct().Order();

        Assert.Equal([1, 2, 3, 4], Struck(null));
        Assert.Equal([3], Struck(3));
    }

    [Fact]
    public void An_abort_of_all_reaches_every_service_within_the_spread_and_uses_all_of_it()
    {
        FleetPlan fleet = Fleet with { Scenario = Fleet.Scenario with { AbortSpreadS = 2 } };
        var trial = new Trial(fleet, new SitlOptions { Fault = FaultKind.AbortAll, FaultVehicleId = 2 }, default);
        double SpreadS(int seed)
        {
            using IBackEnd backEnd = trial.OpenBackEnd(seed, null, SimulatorKey.Trusted, BuiltInBackEnd.StartUtc);
            double[] heardS =
            [
                .. new FleetFlight([.. fleet.Vehicles.Cast<PlannedMulticopter>()], backEnd, default).Fly(WindKind.Calm, 0, seed, null)
                    .Select(each => each.Evidence.Wire.Statuses.First(sent => sent.Message.Cause == Cause.Aborted).TimeS),
            ];
            return heardS.Max() - heardS.Min();
        }

        Assert.InRange(Enumerable.Range(1, 4).Max(SpreadS), 1.9, 2);
    }

    [Fact]
    public void A_run_without_logs_is_the_same_flight_as_the_run_with_them()
    {
        var trial = new Trial(Fleet, new SitlOptions { Fault = FaultKind.LinkLoss, FaultAtS = Planned(1).Plan.ArriveS - 3 }, default);
        using var files = new FileBatch();

        FleetResult quick = trial.Fly(0, null, null).Result, logged = trial.Fly(0, new RunLogs(_folder.Root, files), null).Result;

        Assert.Equal(logged.Vehicles.SelectMany(vehicle => vehicle.Truth), quick.Vehicles.SelectMany(vehicle => vehicle.Truth));
        Assert.Equal(logged.Vehicles.Select(Figures), quick.Vehicles.Select(Figures));

        static VehicleResult Figures(VehicleResult vehicle) => vehicle with { Truth = null, Estimates = null, Events = null };
    }

    private static PlannedMulticopter Planned(int id) => (PlannedMulticopter)Fleet.Vehicles[id - 1];

    private static FleetResult Fly(SitlOptions options) => new Trial(Fleet, options, default).Fly(0, null, null).Result;
}
