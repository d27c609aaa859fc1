using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using SafePath.Sitl.Faults;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>The crossing with and without reserves, stopped at the place that the checker finds worst for the plan without.</summary>
public sealed class FailSafeFlightTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>From the battery's collapse until the autopilot's filter reports it.</summary>
    private const double BatteryLagS = 2.5;

    private static readonly Lazy<FleetPlan> FailSafe = new(() =>
        FleetPlanner.Plan(Crossing.Fleet.Scenario with { FailSafe = FailSafeMode.Require }, _ => Crossing.First.Table));

    private static readonly Lazy<StopHazard> Worst = new(() =>
        PlanChecker.Check(Crossing.Fleet).Stops.Hazards.Where(hazard => hazard.Cause == HazardCause.Stop).MinBy(hazard => hazard.GapM));

    private readonly TempFolder _folder = new();

    public static TheoryData<FaultKind> Causes =>
        [FaultKind.LowBattery, FaultKind.ServiceCrash, FaultKind.LinkLoss, FaultKind.Abort, FaultKind.AbortAll];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Causes))]
    public void The_fail_safe_crossing_keeps_its_separation_and_every_stop_its_reserve(FaultKind kind) => StaysApart(kind, null);

    [Px4Theory]
    [MemberData(nameof(Causes))]
    public void So_it_does_on_real_PX4(FaultKind kind) => StaysApart(kind, Px4FactAttribute.BuildDir);

    [Fact]
    public void Without_reserves_a_stop_there_loses_the_separation_and_the_check_had_said_so()
    {
        CampaignResult result = Fly(Crossing.Fleet, FaultKind.ServiceCrash, Worst.Value.WorstS, null);
        SeparationLoss loss = Assert.Single(result.Shown.Fault.SeparationLosses);

        Assert.Equal((false, Worst.Value.VehicleId, true), (result.FailSafe, loss.StoppedId, loss.WasNamed));
        Assert.Empty(result.DefectSeeds);
    }

    [Fact]
    public void Covered_faults_anywhere_never_cost_the_fail_safe_crossing_its_separation()
    {
        var options = new SitlOptions { Fault = FaultKind.Covered, Winds = Enum.GetValues<WindKind>(), Runs = 24 };

        CampaignResult result = Campaign.Run(FailSafe.Value, options, _folder.Root);

        Assert.Empty(result.Faults.SelectMany(run => run.Fault.Defects));
        Assert.Equal(3, result.Faults.SelectMany(run => run.Fault.Stops).DistinctBy(stop => stop.Kind).Count());
        Assert.True(result.MinSeparationM >= FailSafe.Value.Scenario.SeparationM);
    }

    private static FlightPlan PlanOfWorst(FleetPlan fleet) => fleet.Vehicles.Single(each => each.Task.Id == Worst.Value.VehicleId).Plan;

    private void StaysApart(FaultKind kind, string px4)
    {
        // The two plans' times differ, so the instant is carried over by its place.
        Enu placeM = PlanOfWorst(Crossing.Fleet).PositionAtM(Worst.Value.WorstS);
        FlightPlan plan = PlanOfWorst(FailSafe.Value);
        double atS = Enumerable.Range(0, (int)(50 * (plan.ArriveS - plan.DepartS))).Select(step => plan.DepartS + (step / 50.0))
            .MinBy(timeS => (plan.PositionAtM(timeS) - placeM).Length);

        CampaignResult result = Fly(FailSafe.Value, kind, kind == FaultKind.LowBattery ? atS - BatteryLagS : atS, px4);

        FaultResult fault = result.Shown.Fault;
        output.WriteLine($"{result.AutopilotVersion}: {result.MinSeparationM:0.00} m apart. {string.Join(", ", fault.Stops)}");
        Assert.Empty(fault.Defects);
        Assert.Equal((true, true), (result.FailSafe, fault.IsCovered));
        Assert.Contains(fault.Stops, stop => stop.VehicleId == Worst.Value.VehicleId && stop.MarginM > 0);
        Assert.True(result.MinSeparationM >= FailSafe.Value.Scenario.SeparationM);
    }

    private CampaignResult Fly(FleetPlan fleet, FaultKind kind, double atS, string px4)
    {
        var options = new SitlOptions { Fault = kind, FaultVehicleId = Worst.Value.VehicleId, FaultAtS = atS, Px4BuildDir = px4 };
        return Campaign.Run(fleet, options with { Winds = [WindKind.Reversing] }, _folder.Root);
    }
}
