using System.Globalization;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Unicycles.Service;

namespace SafePath.Sitl.Tests.Unicycles;

public sealed class TrackingFlightTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static FleetPlan Tracked => Pair.Fleet(Pair.Table, secondId: 1000);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void In_every_kind_of_wind_both_keep_their_tubes_and_the_run_shown_repeats_the_worst()
    {
        CampaignResult result = Fly(Tracked, new SitlOptions { Runs = 100, Winds = Enum.GetValues<WindKind>() });

        Assert.Empty(result.FailedSeeds);
        Assert.All(result.Vehicles.Zip(Tracked.Vehicles), pair =>
        {
            Assert.Equal((true, pair.Second.Plan.ArriveS), (pair.First.GuaranteeHeld, pair.First.TouchdownS));
            Assert.InRange(pair.First.MaxErrorM, Pair.Table.BoundM / 3, Pair.Table.BoundM);
        });
        Assert.Equal(result.Vehicles.Max(vehicle => vehicle.MaxErrorM), result.Shown.Vehicles.Max(vehicle => vehicle.MaxErrorM));
        Assert.Contains(("Flown onboard", "tracking: vehicles 1, 1000"), result.Shown.Conditions);
    }

    [Fact]
    public void The_truth_is_what_the_logged_commands_make_of_the_start_and_the_service_saw_it_to_a_micrometre()
    {
        FleetPlan fleet = Pair.Fleet(Pair.Table, shiftM: new Enu(20_000, -9000));
        var planned = (PlannedUnicycle)fleet.Vehicles[1];
        var truth = Fly(fleet, new SitlOptions { Winds = [WindKind.Calm] }).Shown.Vehicles[1].Truth;
        var (pose, step, originM, seenM) = (planned.Task.Start, 0, default(Enu), default(Enu));

        using FileStream file = File.OpenRead(_folder["logs/vehicle-2/flight.tlog"]);
        for (var reader = new TlogReader(file); reader.TryRead(out _, out Frame frame);)
        {
            originM = frame.TryRead(out GpsGlobalOrigin origin)
                ? new ScenarioFrame(Pair.Origin).ToEnu(new GeoPoint(origin.LatDegE7 / 1e7, origin.LonDegE7 / 1e7, origin.AltMm / 1e3))
                : originM;
            seenM = frame.TryRead(out Odometry state) ? originM + new Enu(state.YM, state.XM, -state.ZM) : seenM;
            if (frame.TryRead(out SetPositionTargetLocalNed command))
            {
                double fromS = planned.Plan.DepartS + (0.005 * step), untilS = Math.Min(fromS + 0.005, planned.Plan.ArriveS);
                Assert.Equal(MavFrame.BodyNed, command.CoordinateFrame);
                Assert.Equal(fromS, truth[step].TimeS, 1e-12);
                Assert.Equal(0, (seenM - truth[step++].PositionM).Length, 1e-6);
                pose = pose.After(new Steering(command.NorthMps, -command.YawRateRadPerS), untilS - fromS);
            }
        }

        Assert.Equal((truth.Count - 1, planned.Plan.ArriveS), (step, truth[^1].TimeS));
        Assert.Equal(0, (pose.PositionM - truth[^1].PositionM).HorizontalLength, 1e-9);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.6)]
    public void Too_much_wind_fails_and_no_vehicle_outside_its_tube_claims_the_guarantee(double windMps)
    {
        var flown = Enumerable.Range(1, 6)
            .SelectMany(seed => Fly(Tracked, new SitlOptions { Winds = [WindKind.Worst], WindSpeedMps = windMps, Seed = seed }).Vehicles)
            .ToList();

        Assert.Contains(flown, vehicle => !vehicle.InsideTube);
        Assert.DoesNotContain(flown, vehicle => vehicle.GuaranteeHeld && !vehicle.InsideTube);
    }

    [Fact]
    public void The_basic_method_passes_in_calm_and_in_wind_is_told_what_it_assumes()
    {
        CampaignResult calm = Fly(Pair.Fleet(table: null), new SitlOptions { Winds = [WindKind.Calm] });
        CampaignResult windy = Fly(Pair.Fleet(table: null), new SitlOptions());

        Assert.True(calm.Passed && calm.Vehicles.All(vehicle => vehicle.GuaranteeHeld));
        Assert.Contains(("Flown on the ground", "basic: vehicles 1, 2"), calm.Shown.Conditions);
        Assert.Contains("The basic method assumes no disturbance", windy.Shown.Failures[0]);
        Assert.DoesNotContain(windy.Vehicles, vehicle => vehicle.GuaranteeHeld);
        Assert.False(Directory.Exists(_folder["logs"]));
    }

    [Fact]
    public void Rows_of_truth_run_from_departure_to_arrival_less_than_a_fifth_of_the_separation_apart()
    {
        FleetPlan fleet = Pair.Fleet(table: null);
        Fly(fleet with { Scenario = fleet.Scenario with { SeparationM = 0.01 } }, new SitlOptions());

        double[][] rows = [.. File.ReadLines(_folder["truth.csv"]).Where(line => line.StartsWith("2,", StringComparison.Ordinal))
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

        Assert.Equal(fleet.Vehicles[1].Plan.DepartS, rows[0][1], 1e-6);
        Assert.Equal(fleet.Vehicles[1].Plan.ArriveS, rows[^1][1], 1e-6);
        Assert.All(rows.Zip(rows.Skip(1), (a, b) => double.Hypot(b[2] - a[2], b[3] - a[3])), moveM => Assert.InRange(moveM, 1e-4, 0.002));
    }

    [Theory]
    [InlineData("no-such-px4", Controller.Table, "Leave out --px4")]
    [InlineData(null, Controller.Autopilot, "Leave out --controller autopilot")]
    public void Options_that_cannot_fly_a_unicycle_are_refused_before_anything_starts(string? px4, Controller controller, string remedy)
    {
        var refusal = Assert.Throws<RefusalException>(() =>
            Fly(Pair.Fleet(table: null), new SitlOptions { Px4BuildDir = px4, Controller = controller }));

        Assert.StartsWith("Vehicle 1 is a unicycle", refusal.Message);
        Assert.Contains(remedy, refusal.Message);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void An_interrupted_run_leaves_nothing_behind()
    {
        using var stopping = new CancellationTokenSource();
        FleetPlan mixed = Tracked with { Vehicles = [Crossing.First, .. Tracked.Vehicles.Skip(1)] };

        // By then the multicopter's log is written.
        void Interrupt(string progress)
        {
            if (progress.Contains("unicycles"))
            {
                stopping.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() => Campaign.Run(
            mixed, new SitlOptions(), _folder["out"], Interrupt, stopping.Token));

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(false, false)]
    public void A_multicopter_refuses_a_unicycles_table_and_the_ground_hears_why(bool storedBefore, bool knowsUnicycles)
    {
        PlannedVehicle planned = Tracked.Vehicles[0];
        var (store, logged) = (new MemoryStore(), new List<string>());
        if (storedBefore)
        {
            store.Write(MissionInbox.TableName(Pair.Table.Id), SignedFiles.Table(Pair.Table, SimulatorKey.Key).Content);
            store.Write(MissionInbox.PlanName, SignedFiles.Plan(Tracked.Vehicles[0], 1, SimulatorKey.Key).Content);
        }

        var autopilot = new SimulatedAutopilot(new AutopilotSettings(1, Pair.Origin, planned.Task.StartM), seed: 1);
        var model = knowsUnicycles ? UnicycleModel.Instance : null;
        var companion = new CompanionSettings(Controller.Table) { Keys = SimulatorKey.Trusted, SimulatedModel = model }
            .Create(new MavlinkEndpoint(autopilot.CompanionLink, Address.Companion(1)), store, (_, text) => logged.Add(text));
        var ground = new FleetClient([autopilot.GroundLink], [planned], SimulatorKey.Key);
        ground.Upload(DateTimeOffset.UnixEpoch);
        while ((ground.IsBusy || autopilot.Elapsed.TotalSeconds < 3) && autopilot.Elapsed.TotalSeconds < 300)
        {
            autopilot.Step(default);
            companion.Poll(autopilot.Elapsed);
            ground.Update(autopilot.Elapsed);
        }

        const string Why = "was made for a unicycle, and this service flies a multicopter, for which its bound would not hold. "
            + "Plan with a multicopter profile, or upgrade SafePath if a later version flies that model.";

        // Only a service that knows unicycles can load their files, and only before it hears what its autopilot is.
        bool loaded = storedBefore && knowsUnicycles;

        Assert.Equal(!loaded, ground.Operation.Problems.Any(problem => problem.EndsWith(Why, StringComparison.Ordinal)));
        Assert.Equal(!loaded, logged.Any(text => text.EndsWith(Why, StringComparison.Ordinal)));
        Assert.Contains(
            (loaded ? Blocker.UnicycleTableOnMulticopter : Blocker.NoPlan).Describe(),
            ground.Snapshot().Vehicles[0].Reasons.Select(reason => reason.Text));
    }

    private CampaignResult Fly(FleetPlan fleet, SitlOptions options) => Campaign.Run(fleet, options, _folder.Root);
}
