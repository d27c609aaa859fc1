using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Ground.Reports;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Judging;

public class UnicycleJudgeTests
{
    private static readonly FleetPlan Fleet = Pair.Fleet(UnicycleTable.Unproven(Pair.Profile, 0.075));
    private static readonly PlannedUnicycle First = (PlannedUnicycle)Fleet.Vehicles[0];

    [Fact]
    public void A_flight_inside_its_tube_passes_with_its_figures_whatever_the_service_claims()
    {
        FlightRecord record = Exact(First);

        FleetResult result = Decide(First, Displace(record, 100, new Enu(0.045, -0.0599)) with { GuaranteeHeld = false });

        Assert.Empty(result.Failures);
        VehicleResult flown = result.Vehicles[0];
        Assert.Equal(("arrived", true, First.Plan.ArriveS, true), (flown.Outcome, flown.InsideTube, flown.TouchdownS, flown.Disarmed));
        Assert.Equal(double.Hypot(0.045, 0.0599), flown.MaxErrorM, 1e-12);
    }

    [Theory]
    [InlineData("one sample wide", "left its tube at -1.612 s")]
    [InlineData("NaN", "left its tube")]
    [InlineData("hole", "cannot be judged")]
    [InlineData("late start", "cannot be judged")]
    [InlineData("cut short", "no true position after")]
    [InlineData("early", "before its departure")]
    [InlineData("no truth", "did not depart")]
    [InlineData("gave up", "gave up the plan")]
    [InlineData("late", "arrived 0.0001 s late")]
    [InlineData("elsewhere", "0.0010 m outside its goal")]
    public void The_judge_says_no_whatever_the_service_claims(string fault, string reason)
    {
        FlightRecord record = Exact(First);
        UnicycleTask task = First.Task with
        {
            ArriveByS = First.Task.ArriveByS - (fault == "late" ? 1e-4 : 0),
            GoalM = First.Task.GoalM + new Enu(fault == "elsewhere" ? 0.101 : 0, 0),
        };

        FleetResult result = Decide(First with { Task = task }, fault switch
        {
            "one sample wide" => Displace(record, 100, new Enu(0, 0.07501)),
            "NaN" => Displace(record, 100, new Enu(double.NaN, 0)),
            "hole" => record with { Truth = [.. record.Truth.Where((_, i) => i != 100)] },
            "late start" => record with { Truth = [.. record.Truth.Skip(2)] },
            "cut short" => record with { Truth = [.. record.Truth.SkipLast(1)] },
            "early" => record with { Truth = [record.Truth[0] with { TimeS = First.Plan.DepartS - 0.001 }, .. record.Truth] },
            "no truth" => record with { Truth = [] },
            "gave up" => record with { Outcome = FlightOutcome.LandedEarly },
            _ => record,
        });

        Assert.Contains(reason, Assert.Single(result.Failures));
        Assert.Equal(fault is "elsewhere" or "no truth", result.Vehicles[0].Outcome == "missed");
    }

    [Theory]
    [InlineData(true, "entered the keep-out zone \"wire\"")]
    [InlineData(false, "left the area")]
    public void A_border_is_not_crossed_unseen_even_between_two_samples(bool zone, string reason)
    {
        FlightRecord record = Exact(First);
        double eastM = (record.Truth[200].PositionM.East + record.Truth[201].PositionM.East) / 2;
        Enu[] wireM = [new(eastM + 1e-5, 1), new(eastM, -0.5), new(eastM - 1e-5, 1)];
        Scenario scenario = zone
            ? Fleet.Scenario with { KeepOut = [new KeepOutZone("wire", wireM)] }
            : Fleet.Scenario with { AreaM = [.. Fleet.Scenario.AreaM.Take(3), .. wireM, Fleet.Scenario.AreaM[3]] };

        FleetResult result = Judge.Decide(new FleetPlan(scenario, [First]), [record], "built-in", []);

        Assert.Equal($"Vehicle 1 {reason} at {record.Truth[201].TimeS:0.000} s.", Assert.Single(result.Failures));
    }

    [Fact]
    public void A_flight_wholly_inside_a_zone_is_a_trespass()
    {
        Scenario scenario = Fleet.Scenario with { KeepOut = [new KeepOutZone("all", Fleet.Scenario.AreaM)] };

        Assert.Contains("entered the keep-out zone", new Borders(scenario).FindTrespass(Exact(First).Truth));
    }

    [Fact]
    public void Unicycles_count_only_while_they_exist_and_multicopters_always()
    {
        Course Eastbound(int id, double fromS, double northM, bool lasts = false) =>
            new(id, [new(fromS, new Enu(0, northM)), new(fromS + 2, new Enu(2, northM))], lasts);

        Assert.Null(Separation.Closest([Eastbound(1, 0, 0), Eastbound(2, 2.001, 0)]));
        Assert.Equal(new ClosestApproach(2, 2, 1, 2), Separation.Closest([Eastbound(1, 0, 0), Eastbound(2, 2, 0)]));
        Assert.Equal(1.25, Separation.Closest([Eastbound(1, 0, 0), Eastbound(2, 1, 0.75)]).DistanceM, 1e-12);
        Assert.Equal(new ClosestApproach(0.5, 7, 1, 2), Separation.Closest([Eastbound(1, 0, 0, lasts: true), Eastbound(2, 5, 0.5)]));
    }

    [Fact]
    public void A_separation_that_is_only_just_lost_fails_and_is_not_rounded_up()
    {
        FlightRecord[] records = [.. Fleet.Vehicles.Select(Exact)];
        double apartM = Judge.Decide(Fleet, records, "built-in", []).Closest.DistanceM;
        Scenario wider = Fleet.Scenario with { SeparationM = apartM + 1e-9 };

        FleetResult result = Judge.Decide(Fleet with { Scenario = wider }, records, "built-in", []);

        Assert.Contains($"came within {Math.Floor(1e4 * apartM) / 1e4:0.0000} m", Assert.Single(result.Failures));
    }

    private static FlightRecord Exact(PlannedVehicle vehicle) => new(
        [.. Enumerable.Range(0, 1000).Select(i => Math.Min(vehicle.Plan.ArriveS, vehicle.Plan.DepartS + (0.004 * i))).Distinct()
            .Select(timeS => new TimedPosition(timeS, vehicle.Plan.PositionAtM(timeS)))],
        true, FlightOutcome.Arrived, true, [], []);

    private static FlightRecord Displace(FlightRecord record, int index, Enu byM) =>
        record with { Truth = [.. record.Truth.Select((row, i) => i == index ? row with { PositionM = row.PositionM + byM } : row)] };

    private static FleetResult Decide(PlannedUnicycle vehicle, FlightRecord record) =>
        Judge.Decide(Fleet with { Vehicles = [vehicle] }, [record], "built-in", []);
}
