using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using Xunit.Abstractions;

namespace SafePath.Sitl.Tests.Faults;

/// <summary>The crossing with and without reserves, stopped where that is worst for the plan without.</summary>
public sealed class FailSafeFlightTests(ITestOutputHelper output) : IDisposable
{
    /// <summary>From the battery's collapse until the autopilot's filter reports it.</summary>
    private const double BatteryLagS = 2;

    private static readonly Lazy<FleetPlan> FailSafe = new(() =>
        FleetPlanner.Plan(Crossing.Fleet.Scenario with { FailSafe = FailSafeMode.Require }, _ => Crossing.First.Table));

    private static readonly Lazy<(int Id, double AtS, FleetResult Result)> Worst = new(FindWorst);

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
        var (id, _, result) = Worst.Value;
        SeparationLoss loss = Assert.Single(result.Fault.SeparationLosses);

        Assert.Equal((id, true), (loss.StoppedId, loss.WasNamed));
        Assert.Empty(result.Fault.Defects);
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

    private static SitlOptions Options(FaultKind kind, int id, double atS) =>
        new() { Fault = kind, FaultVehicleId = id, FaultAtS = atS, Winds = [WindKind.Reversing] };

    /// <summary>Crashes the service at each second at which the checker says that a stop is unsafe, and keeps the worst.</summary>
    private static (int Id, double AtS, FleetResult Result) FindWorst()
    {
        CheckResult check = PlanChecker.Check(Crossing.Fleet);
        FleetResult Crash(int id, double atS) =>
            new Trial(Crossing.Fleet, Options(FaultKind.ServiceCrash, id, atS), default, check).Fly(0, null, null).Result;

        var stops =
            from hazard in check.Stops.Hazards
            where hazard.Cause == HazardCause.Stop
            from span in hazard.Spans
            from second in Enumerable.Range((int)Math.Ceiling(span.FromS), (int)(span.UntilS - span.FromS))
            select (Id: hazard.VehicleId, AtS: second);
        return stops.Distinct().Select(stop => (stop.Id, stop.AtS, Result: Crash(stop.Id, stop.AtS)))
            .MinBy(each => each.Result.Closest.DistanceM);
    }

    /// <summary>The share of its path that a vehicle has flown by each time.</summary>
    private static (double TimeS, double Share)[] Progress(FleetPlan fleet, int id)
    {
        FlightPlan plan = fleet.Vehicles.Single(each => each.Task.Id == id).Plan;
        List<(double TimeS, double FlownM)> rows = [(plan.DepartS, 0)];
        while (rows[^1] is var (timeS, flownM) && timeS < plan.ArriveS)
        {
            rows.Add((timeS + 0.1, flownM + (plan.PositionAtM(timeS + 0.1) - plan.PositionAtM(timeS)).Length));
        }

        return [.. rows.Select(row => (row.TimeS, row.FlownM / rows[^1].FlownM))];
    }

    private void StaysApart(FaultKind kind, string px4)
    {
        // The two plans differ in their times and paths, so the instant is carried over as a share of the way.
        var (id, worstS, _) = Worst.Value;
        double share = Progress(Crossing.Fleet, id).First(row => row.TimeS >= worstS).Share;
        double atS = Progress(FailSafe.Value, id).First(row => row.Share >= share).TimeS - (kind == FaultKind.LowBattery ? BatteryLagS : 0);

        CampaignResult result = Campaign.Run(FailSafe.Value, Options(kind, id, atS) with { Px4BuildDir = px4 }, _folder.Root);

        FaultResult fault = result.Shown.Fault;
        output.WriteLine($"{result.AutopilotVersion}: {result.MinSeparationM:0.00} m apart. {string.Join(", ", fault.Stops)}");
        Assert.Empty(fault.Defects);
        Assert.Equal((true, true), (result.FailSafe, fault.IsCovered));
        Assert.Contains(fault.Stops, stop => stop.VehicleId == id && stop.MarginM > 0);
        Assert.True(result.MinSeparationM >= FailSafe.Value.Scenario.SeparationM);
    }
}
