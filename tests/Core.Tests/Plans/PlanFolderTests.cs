using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Tests.Files;

namespace SafePath.Core.Tests.Plans;

public sealed class PlanFolderTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly FleetPlan _fleet = SamplePlans.Fleet();

    public PlanFolderTests() => PlanFolder.Save(_fleet, _folder.Root);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_saved_fleet_loads_as_it_was()
    {
        FleetPlan loaded = PlanFolder.Load(_folder.Root);

        Assert.Equal(_fleet.Scenario.Vehicles, loaded.Vehicles.Select(vehicle => vehicle.Task));
        Assert.Equal(
            _fleet.Vehicles.Select(v => FlightPlanFile.Encode(v.Plan)),
            loaded.Vehicles.Select(v => FlightPlanFile.Encode(v.Plan)));
        Assert.Equal(_fleet.Vehicles.Select(v => v.Table.Id), loaded.Vehicles.Select(v => v.Table.Id));
        Assert.Equal(2, Directory.GetFiles(_folder.Root, "*.sptable").Length);
    }

    [Fact]
    public void Saving_again_removes_the_old_plans_and_keeps_other_files()
    {
        string[] others = ["scenario.json", "vehicle-4.spplan.old", "my-vehicle-4.spplan"];
        Array.ForEach(others, name => File.WriteAllText(_folder[name], "mine"));
        PlanFolder.Save(SamplePlans.Fleet(2), _folder.Root);

        Assert.Equal(2, PlanFolder.Load(_folder.Root).Vehicles.Count);
        Assert.False(File.Exists(_folder["vehicle-3.spplan"]));
        Assert.All(others, name => Assert.Equal("mine", File.ReadAllText(_folder[name])));
    }

    [Fact]
    public void A_fleet_that_cannot_be_encoded_leaves_the_old_one_whole()
    {
        Assert.ThrowsAny<ArgumentException>(() =>
            PlanFolder.Save(_fleet with { Scenario = _fleet.Scenario with { SeparationM = double.NaN } }, _folder.Root));

        Assert.Equal(4, PlanFolder.Load(_folder.Root).Vehicles.Count);
    }

    [Theory]
    [InlineData("vehicle-3.spplan")]
    [InlineData("report.html")]
    [InlineData("planned.scenario.json")]
    public void A_file_that_cannot_be_replaced_is_named_and_nothing_changes(string name)
    {
        File.Delete(_folder[name]);
        Directory.CreateDirectory(_folder[name]);
        string[] before = _folder.Contents();

        Assert.Contains("it is a folder", Refusal.Of(_folder[name], () => PlanFolder.Save(SamplePlans.Fleet(3), _folder.Root, "new")));
        Assert.Equal(before, _folder.Contents());
    }

    [Fact]
    public void A_missing_or_swapped_plan_is_refused_by_name()
    {
        File.Move(_folder["vehicle-4.spplan"], _folder["spare"]);
        Assert.Contains("no such file", Refusal.Of(_folder["vehicle-4.spplan"], Load));

        File.Move(_folder["spare"], _folder["vehicle-2.spplan"], overwrite: true);
        Assert.Contains("is the plan of vehicle 4, not of vehicle 2", Refusal.Of(_folder["vehicle-2.spplan"], Load));
    }

    [Fact]
    public void A_swapped_table_is_refused_by_name()
    {
        string path = PlanFolder.TablePath(_folder.Root, _fleet.Vehicles[0].Table.Id);
        _fleet.Vehicles[1].Table.Save(path);

        Assert.Contains("is not the table that the plans were made for", Refusal.Of(path, Load));
    }

    [Fact]
    public void The_rows_cover_each_flight_in_steps_under_a_fifth_of_the_separation()
    {
        PlanFolder.Save(_fleet with { Scenario = _fleet.Scenario with { SeparationM = 0.5 } }, _folder.Root);
        double[][] rows = [.. File.ReadLines(_folder["trajectories.csv"])
            .Skip(1)
            .Select(line => line.Split(',').Select(double.Parse).ToArray())];

        Assert.All(_fleet.Vehicles, vehicle =>
        {
            TimedPosition[] own = [.. rows.Where(row => row[0] == vehicle.Task.Id)
                .Select(row => new TimedPosition(row[1], new Enu(row[2], row[3], row[4])))];
            Assert.Equal(new TimedPosition(-50, vehicle.Task.StartM), own[0]);
            Assert.Equal(new TimedPosition(-10, vehicle.Task.StartM + new Enu(80, -60, 20)), own[^1]);
            Assert.InRange(own.Zip(own.Skip(1), (a, b) => (a.PositionM - b.PositionM).Length).Max(), 0, 0.1);
        });
    }

    [Fact]
    public void Rows_are_plain_decimals_with_no_negative_zero()
    {
        using var stream = new MemoryStream();

        PositionsCsv.Write(stream, [(7, [new TimedPosition(-1.5, new Enu(-1e-9, 12345.67891, 1e-4))])], default);

        Assert.Equal("vehicle,t_s,east_m,north_m,up_m\n7,-1.5,0,12345.67891,0.0001\n"u8.ToArray(), stream.ToArray());
    }

    private void Load() => PlanFolder.Load(_folder.Root);
}
