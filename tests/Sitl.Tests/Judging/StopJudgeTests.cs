using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Tests.Faults;

namespace SafePath.Sitl.Tests.Judging;

/// <summary>The truth of a good stop is doctored, or a neighbour is stood in its way, and each rule must say no.</summary>
public class StopJudgeTests
{
    private static readonly CheckResult FailSafe = new([], null, null) { Stops = new StopFindings([], []) };
    private static readonly Lazy<FlightRecord> Crashed = new(() => Hop.Fly(FaultKind.ServiceCrash, 1));
    private static readonly Lazy<FlightRecord> Aborted = new(() => Hop.Fly(FaultKind.Abort, 1));

    private static double CrashS => Crashed.Value.Evidence.Steering.Last().TimeS;

    private static Reserve ReserveOfCrash => Hop.Plan.Trajectory.At(CrashS) is var state
        ? new Reserves(Hop.Vehicle.Task.Profile, Hop.Plan.Tube).At(CrashS, state.PositionM, state.VelocityMps)
        : default;

    [Theory]
    [InlineData(FaultKind.Abort, StopKind.Planned)]
    [InlineData(FaultKind.LowBattery, StopKind.Planned)]
    [InlineData(FaultKind.ServiceCrash, StopKind.Failsafe)]
    [InlineData(FaultKind.LoopStall, StopKind.Failsafe)]
    [InlineData(FaultKind.LinkLoss, StopKind.Failsafe)]
    [InlineData(FaultKind.NoStart, StopKind.OnPad)]
    public void Each_covered_cause_ends_in_its_kind_of_stop_inside_its_reserve(FaultKind cause, StopKind kind)
    {
        FaultResult result = Decide(Hop.Fly(cause, 1));

        Assert.Empty(result.Defects);
        Assert.Equal((true, kind, true), (result.IsCovered, Assert.Single(result.Stops).Kind, result.Stops[0].MarginM > 0));
    }

    [Fact]
    public void A_failsafes_reserve_is_that_of_the_last_setpoint_to_get_through_and_not_of_the_last_one_sent()
    {
        FlightRecord record = Hop.Fly([new Fault(FaultKind.LinkLoss, Hop.MidCruiseS, FaultForm.ToAutopilot)]);

        Assert.InRange(Decide(record).Stops[0].FromS, Hop.MidCruiseS - 0.03, Hop.MidCruiseS);
        Assert.True(record.Evidence.Steering.Last().TimeS > Hop.MidCruiseS + 0.1);
    }

    [Fact]
    public void A_planned_stop_that_the_battery_failsafe_forestalls_is_the_failsafes_stop()
    {
        // The hop speeds up at its limits, so a stop that is due then has to wait.
        FlightRecord record = Hop.Fly([new Fault(FaultKind.LowBattery, Hop.Plan.CruiseFromS - 1, FaultForm.Critical)]);

        FaultResult result = Decide(record);

        Assert.Empty(result.Defects);
        Assert.Equal((StopKind.Failsafe, true), (result.Stops[0].Kind, result.Stops[0].FromS < record.Claims.Stop.FromS));
    }

    [Theory]
    [InlineData("ahead")]
    [InlineData("behind")]
    [InlineData("aside")]
    [InlineData("above")]
    [InlineData("late")]
    public void One_sample_a_centimetre_outside_the_reserve_is_a_defect(string where)
    {
        Reserve reserve = ReserveOfCrash;
        Enu along = (reserve.ToM - reserve.FromM) / (reserve.ToM - reserve.FromM).Length, middleM = (reserve.FromM + reserve.ToM) / 2;
        double atS = Crashed.Value.Truth.First(row => row.TimeS > CrashS + (where == "late" ? 8 : 1)).TimeS, outM = reserve.RadiusM + 0.01;
        Enu placeM = where switch
        {
            "ahead" => reserve.ToM + (outM * along),
            "behind" => reserve.FromM - (outM * along),
            "aside" => middleM + (outM * new Enu(along.North, -along.East)),
            _ => middleM with { Up = reserve.TopAtM(atS) + 0.01 },
        };

        FaultResult result = Decide(Moved(Crashed.Value, row => row.TimeS == atS ? placeM : row.PositionM));

        Assert.Contains("left its reserve, by 0.01 m", Assert.Single(result.Defects));
        Assert.Equal((-0.01, atS), (Math.Round(result.Stops[0].MarginM, 9), result.Stops[0].MarginAtS));
    }

    [Fact]
    public void A_true_position_that_is_not_a_number_is_outside() => Assert.Contains(
        "left its reserve",
        Assert.Single(Decide(Moved(Crashed.Value, row => row.TimeS > CrashS + 2 ? new Enu(double.NaN, 0) : row.PositionM)).Defects));

    [Fact]
    public void A_vehicle_that_was_out_of_its_tube_before_its_stop_is_caught() => Assert.Contains(
        "before its stop it left its tube",
        Assert.Single(Decide(Moved(Crashed.Value, row => row.PositionM + new Enu(0, 0, row.TimeS < CrashS ? 5 : 0))).Defects));

    [Fact]
    public void A_planned_stop_that_flies_on_along_its_plan_leaves_its_reserves()
    {
        FlightRecord record = Hop.Fly([new Fault(FaultKind.Abort, Hop.Plan.TrackFromS + 1)]);

        Assert.Empty(Decide(record).Defects);
        Assert.Contains("left its reserve", Assert.Single(Decide(Moved(record, row => Hop.Plan.PositionAtM(row.TimeS))).Defects));
    }

    [Fact]
    public void A_planned_stop_that_is_inside_its_reserve_but_out_of_its_tube_is_a_false_guarantee()
    {
        PlannedStop stop = Aborted.Value.Evidence.PlannedStop.Value;
        bool IsOff(double timeS) => Math.Abs(timeS - stop.FromS - 1) < 0.02;
        var asideM = new Enu(Hop.Plan.Tube.RadiusM + 0.01, 0);
        FlightRecord off = Moved(Aborted.Value, row => IsOff(row.TimeS) ? stop.At(row.TimeS).PositionM + asideM : row.PositionM);

        Assert.Empty(Invariants.Broken(Aborted.Value.Evidence));
        Assert.Empty(Decide(off).Defects);
        Assert.Contains("shown as inside its reserve when it left its tube", Assert.Single(Invariants.Broken(off.Evidence)));
    }

    [Fact]
    public void A_stop_that_begins_later_than_an_abort_of_all_counts_on_is_caught()
    {
        Evidence flight = Aborted.Value.Evidence;
        Fault earlier = flight.Faults[0] with { AtS = flight.Faults[0].AtS - StopRules.MaxWaitS - 1 };

        FaultResult result = Decide(Aborted.Value with { Evidence = flight with { Faults = [earlier] } });

        Assert.Contains("began its stop only at", Assert.Single(result.Defects));
    }

    [Fact]
    public void A_loss_of_separation_under_a_covered_cause_is_a_defect_of_a_fail_safe_plan()
    {
        FaultResult result = BesideNeighbour(Crashed.Value, FailSafe);
        SeparationLoss loss = Assert.Single(result.SeparationLosses);

        Assert.Contains("though the plan is fail-safe", Assert.Single(result.Defects));
        Assert.Equal((1, CrashS, false), (loss.StoppedId, loss.StopS, loss.WasNamed));
    }

    [Theory]
    [InlineData(HazardCause.Stop, 1, 2, 0, true)]
    [InlineData(HazardCause.Stop, 1, 2, 1.5, false)]
    [InlineData(HazardCause.Stop, 2, 1, 0, false)]
    [InlineData(HazardCause.Stop, 1, 3, 0, false)]
    [InlineData(HazardCause.AbortOfAll, 1, 2, 0, false)]
    public void In_any_other_plan_it_is_listed_and_is_a_defect_unless_the_check_named_that_pair_and_that_instant(
        HazardCause cause, int id, int otherId, double laterS, bool named)
    {
        PlanSpan span = new(CrashS + laterS - 1, CrashS + laterS + 1);
        var hazard = new StopHazard { Cause = cause, VehicleId = id, OtherId = otherId, Spans = [span], WorstS = span.FromS };

        FaultResult result = BesideNeighbour(Crashed.Value, FailSafe with { Stops = new StopFindings([hazard], []) });

        Assert.Equal((named, named), (Assert.Single(result.SeparationLosses).WasNamed, result.RespondedAsRequired));
    }

    [Fact]
    public void A_cause_that_is_not_covered_a_second_fault_or_too_much_wind_is_listed_but_held_to_no_reserve()
    {
        Evidence flight = Crashed.Value.Evidence;
        FlightRecord With(params Fault[] faults) => Crashed.Value with { Evidence = flight with { Faults = faults } };
        FaultResult[] results =
        [
            BesideNeighbour(With(new Fault(FaultKind.GpsLoss, CrashS)), FailSafe),
            BesideNeighbour(With(flight.Faults[0], new Fault(FaultKind.Abort, CrashS)), FailSafe),
            BesideNeighbour(Crashed.Value, FailSafe, Hop.Vehicle.Task.Profile.WindMps + 0.1),
        ];

        Assert.All(results, each => Assert.Equal(
            (false, 0, 1, 0), (each.IsCovered, each.Stops.Count, each.SeparationLosses.Count, each.Defects.Count)));
    }

    private static FlightRecord Moved(FlightRecord record, Func<TimedPosition, Enu> toM)
    {
        TimedPosition[] truth = [.. record.Truth.Select(row => row with { PositionM = toM(row) })];
        return record with { Truth = truth, Evidence = record.Evidence with { Truth = truth } };
    }

    private static FaultResult Decide(FlightRecord record) =>
        new StopJudge(Hop.Fleet, FailSafe, [record]).Decide(new FaultResult(1, [], [], []), null, null);

    /// <summary>A second vehicle stands a metre from where the first comes down.</summary>
    private static FaultResult BesideNeighbour(FlightRecord record, CheckResult check, double? windMps = null)
    {
        FleetPlan fleet = Hop.Fleet with { Vehicles = [Hop.Vehicle, Hop.Vehicle with { Task = Hop.Vehicle.Task with { Id = 2 } }] };
        FlightRecord[] records = [record, Moved(record, _ => record.Truth[^1].PositionM + new Enu(1, 0)) with { Evidence = null }];
        return new StopJudge(fleet, check, records)
            .Decide(new FaultResult(1, [], [], []), Separation.Closest(fleet.Vehicles.Zip(records, Course.Of)), windMps);
    }
}
