using SafePath.Core;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Tests.Faults;

public sealed class FaultCampaignTests : IDisposable
{
    private static readonly SitlOptions Random = new() { Fault = FaultKind.Random, Winds = Enum.GetValues<WindKind>() };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Random_faults_at_random_times_break_no_invariant()
    {
        CampaignResult result = Fly(Random with { Runs = 120 });

        Assert.Empty(result.Shown.Fault.Defects);
        Assert.Empty(result.DefectSeeds);
        Assert.Equal(["arrived", "handed-over", "landed-early", "refused"], result.Outcomes.Keys);
    }

    [Fact]
    public void The_draws_reach_every_form_of_every_fault_in_every_phase_and_some_come_in_pairs()
    {
        Fault[][] draws = [.. Enumerable.Range(1, 10_000).Select(seed => new FaultDraw(Hop.Vehicle, seed).Draw(FaultKind.Random))];

        int forms = FaultDraw.Kinds.Sum(kind => FaultDraw.FormsOf(kind).Length);
        var reached = draws.SelectMany(each => each).Select(fault => (fault.Kind, fault.Form, FaultDraw.PhaseAt(Hop.Vehicle, fault.AtS)));

        // A start is only ever withheld in the countdown.
        Assert.Equal((8 * (forms - 1)) + 1, reached.Distinct().Count());
        Assert.InRange(draws.Count(each => each.Length == 2), 2900, 3900);
    }

    [Fact]
    public void A_run_of_a_campaign_repeats_from_its_seed_alone()
    {
        CampaignResult many = Fly(Random with { Seed = 11, Runs = 8 });
        byte[] truth = File.ReadAllBytes(_folder["truth.csv"]);

        CampaignResult one = Fly(Random with { Seed = many.ShownSeed });

        Assert.Equal(many.Shown.Fault.Faults, one.Shown.Fault.Faults);
        Assert.True(truth.SequenceEqual(File.ReadAllBytes(_folder["truth.csv"])));
    }

    [Fact]
    public void A_named_fault_hits_the_first_vehicle_and_the_report_tells_a_broken_promise_from_a_defect()
    {
        CampaignResult result = Campaign.Run(Crossing.Fleet, new SitlOptions { Fault = FaultKind.LinkLoss }, _folder.Root);

        Assert.Equal((false, true), (result.Passed, result.Shown.Fault.RespondedAsRequired));
        Assert.Equal(["handed-over", "arrived", "arrived", "arrived"], result.Vehicles.Select(vehicle => vehicle.Outcome));
        Assert.Equal([false, true, true, true], result.Vehicles.Select(vehicle => vehicle.GuaranteeHeld));
        Assert.Contains("The fault broke the promise, and the service responded as required", File.ReadAllText(result.ReportPath));
    }

    [Theory]
    [InlineData(FaultKind.ClockStep)]
    [InlineData(FaultKind.DiskFull)]
    public void A_flight_with_a_harmless_fault_passes(FaultKind kind) => Assert.True(Fly(new SitlOptions { Fault = kind }).Passed);

    [Fact]
    public void A_fault_that_cannot_be_injected_is_refused_before_anything_starts()
    {
        string Refusal(Core.Plans.FleetPlan fleet, SitlOptions options) =>
            Assert.Throws<RefusalException>(() => Campaign.Run(fleet, options with { Fault = FaultKind.LoopStall }, _folder.Root)).Message;

        Assert.StartsWith("--fault loop-stall cannot be injected on real PX4.", Refusal(Hop.Fleet, new() { Px4BuildDir = _folder["px4"] }));
        Assert.Contains("own loop", Refusal(Hop.Fleet, new() { Controller = Controller.Autopilot }));
        Assert.Contains("has none", Refusal(Pair.Fleet(table: null), new()));
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    private CampaignResult Fly(SitlOptions options) => Campaign.Run(Hop.Fleet, options, _folder.Root);
}
