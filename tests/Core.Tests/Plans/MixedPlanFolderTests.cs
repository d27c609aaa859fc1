using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Tests.Files;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Tests.Plans;

public sealed class MixedPlanFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FleetPlan _fleet = SamplePlans.MixedFleet();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_fleet_of_both_models_loads_as_it_was_with_tables_only_for_tracking()
    {
        PlanFolder.Save(_fleet, _folder.Root);
        FleetPlan loaded = PlanFolder.Load(_folder.Root);

        Assert.Equal(_fleet.Scenario.Vehicles, loaded.Vehicles.Select(vehicle => vehicle.Task));
        Assert.Equal(
            _fleet.Vehicles.Select(v => FlightPlanFile.Encode(v.Plan)), loaded.Vehicles.Select(v => FlightPlanFile.Encode(v.Plan)));
        Assert.Equal([_fleet.Vehicles[0].Table.Id, null, _fleet.Vehicles[2].Table.Id], loaded.Vehicles.Select(v => v.Table?.Id));
    }

    [Fact]
    public void A_plan_or_a_table_of_the_other_model_is_refused_by_name()
    {
        var unicycle = (PathPlan)_fleet.Vehicles[0].Plan;
        (FlightPlan Plan, string Model)[] wrong =
        [
            (unicycle with { VehicleId = 1 }, "multicopter"),
            (unicycle with { TableId = _fleet.Vehicles[2].Table.Id }, "unicycle"),
            (_fleet.Vehicles[1].Plan with { VehicleId = 1 }, "multicopter"),
        ];
        foreach (var (plan, model) in wrong)
        {
            string path = PlanFolder.PlanPath(_folder.Root, plan.VehicleId);
            PlanFolder.Save(_fleet, _folder.Root);
            File.WriteAllBytes(path, FlightPlanFile.Encode(plan));

            Assert.Contains($"is not for a {model}", Refusal.Of(path, () => PlanFolder.Load(_folder.Root)));
        }
    }

    [Theory]
    [InlineData(0.01, 0.001, 10)]
    [InlineData(0.01, 0.75, 2)]
    [InlineData(0.01, 500, 0.01)]
    [InlineData(10, 25, 100)]
    public void As_written_rows_move_on_in_time_and_less_than_a_fifth_of_the_separation(
        double separationM, double speedMps, double durationS)
    {
        FleetPlan fleet = Alone(separationM, speedMps, durationS);
        PlanFolder.Save(fleet, _folder.Root);
        (double TimeS, Enu AtM)[] rows = [.. File.ReadLines(_folder["trajectories.csv"])
            .Skip(1)
            .Select(line => line.Split(',').Select(double.Parse).ToArray())
            .Select(row => (row[1], new Enu(row[2], row[3], row[4])))];

        Assert.Equal(-999_999, rows[0].TimeS);
        Assert.InRange((rows[^1].AtM - fleet.Vehicles[0].Plan.PositionAtM(0)).Length, 0, 1e-6);
        Assert.InRange(rows.Zip(rows.Skip(1), (a, b) => b.TimeS - a.TimeS).Min(), 1e-6, 0.1);
        Assert.InRange(rows.Zip(rows.Skip(1), (a, b) => (a.AtM - b.AtM).Length).Max(), 0, 0.99 * separationM / 5);
    }

    [Fact]
    public void Rows_are_written_without_being_held()
    {
        FleetPlan fleet = Alone(separationM: 0.01, speedMps: 1, durationS: 200);
        long before = GC.GetAllocatedBytesForCurrentThread();
        PlanFolder.Save(fleet, _folder.Root);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, new FileInfo(_folder["trajectories.csv"]).Length / 4);
    }

    [Fact]
    public void Billions_of_rows_are_refused_with_the_estimate_before_anything_is_written()
    {
        FleetPlan fleet = Alone(separationM: 0.01, speedMps: 100, durationS: 100_000);

        Assert.Equal(
            "trajectories.csv would have about 6,000 million rows (240 GB), and the limit is 50 million. " +
            "Raise separationM, shorten the flights, or plan fewer vehicles.",
            Assert.Throws<RefusalException>(() => PlanFolder.Save(fleet, _folder["new"])).Message);
        Assert.Empty(_folder.Contents());
    }

    [Fact]
    public async Task Cancelling_while_the_rows_are_written_leaves_the_earlier_fleet_and_its_report()
    {
        PlanFolder.Save(_fleet, _folder.Root, "the old report");
        string[] before = _folder.Contents();
        using var source = new CancellationTokenSource();
        FleetPlan large = Alone(separationM: 0.01, speedMps: 1, durationS: 80_000);

        Task saving = Task.Run(() => PlanFolder.Save(large, _folder.Root, "the new report", source.Token));
        while (!saving.IsCompleted && !new DirectoryInfo(_folder.Root).GetFiles("*.tmp").Any(file => file.Length > 100_000))
        {
            await Task.Delay(5);
        }

        await source.CancelAsync();

        await Assert.ThrowsAsync<OperationCanceledException>(() => saving);
        Assert.Equal(before, _folder.Contents());
    }

    private FleetPlan Alone(double separationM, double speedMps, double durationS)
    {
        var vehicle = (PlannedUnicycle)_fleet.Vehicles[1];
        var path = new ArcPath(-999_999, new Pose(40_000, -40_000, 1), [new Leg(durationS, new Steering(speedMps, 0.1))]);
        return new FleetPlan(
            _fleet.Scenario with { SeparationM = separationM, Vehicles = [vehicle.Task] },
            [vehicle with { Plan = vehicle.Plan with { Path = path } }]);
    }
}
