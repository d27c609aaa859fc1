using SafePath.Core;
using SafePath.Core.Flights;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Logs;
using SafePath.Ground.Reports;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Logging;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Judging;
using SafePath.Sitl.Tests.Faults;

namespace SafePath.Sitl.Tests.Logs;

public class ReviewTests
{
    private const long HourUs = 3_600_000_000;

    private static readonly LoggedFleet Pair = LoggedFleet.Pair;

    /// <summary>Only what the report reads, which keeps the cases quick.</summary>
    private static readonly Tlog[] Logs = Array.ConvertAll(Pair.Logs, log => log.Where(row =>
        row.MessageId is 0 or 49 or 253 or 331 || row is { MessageId: 385, Payload: [0x32, 0x85, ..] }));

    private static readonly RecordedLog[] Whole = Array.ConvertAll(Pair.Logs, log => log.Read());
    private static readonly MulticopterPlan Plan = (MulticopterPlan)Pair.Fleet.Vehicles[1].Plan;
    private static readonly long StartUnixUs = Whole[0].Flights[0].FleetStartUnixUs;
    private static readonly double MidS = (Plan.CruiseFromS + Plan.CruiseUntilS) / 2;

    [Fact]
    public void A_whole_flight_passes_with_figures_within_the_navigation_error_of_the_simulators_truth()
    {
        FleetResult logged = FleetReview.Of(Pair.Fleet, Whole), judged = Judge.Decide(Pair.Fleet, Pair.Records, "built-in", []);
        double navigationM = Crossing.First.Task.Profile.NavigationErrorM + 0.1;

        Assert.True(logged.Passed && judged.Passed);
        Assert.Equal([1, 2], logged.Logs.SimulatedIds);
        Assert.Equal(judged.Closest.DistanceM, logged.Closest.DistanceM, 2 * navigationM);
        foreach (var (fromLog, fromTruth) in logged.Vehicles.Zip(judged.Vehicles))
        {
            Assert.Equal(("arrived", true), (fromLog.Outcome, fromLog.GuaranteeHeld));
            Assert.Equal(fromTruth.MaxTrackingErrorM, fromLog.MaxTrackingErrorM, 0.005);
            Assert.Equal(fromTruth.MaxErrorM, fromLog.MaxErrorM, navigationM);
            Assert.Equal(fromTruth.MaxHeightErrorM, fromLog.MaxHeightErrorM, 2 * navigationM);
        }

        string page = Report.ForFlight(Pair.Fleet, logged);
        Assert.Contains("<h1>Pass, by the vehicles&#39; own estimates</h1>", page);
        Assert.Contains("Simulated", page);
        Assert.DoesNotMatch(
            ">[^<>]*\\b([Tt]rue (track|error|height|position|curve)|Truth)", page[..page.IndexOf("<script", StringComparison.Ordinal)]);
    }

    [Fact]
    public void A_record_is_a_hundredth_of_its_log_and_gives_the_same_page()
    {
        byte[][] records = Array.ConvertAll(Whole, log => FlightRecordFile.Encode(log.Flights));

        Assert.InRange(records[0].Length, 1000, Pair.Logs[0].Bytes.Length / 100);
        Assert.Equal(
            Report.ForFlight(Pair.Fleet, FleetReview.Of(Pair.Fleet, Whole)),
            Report.ForFlight(Pair.Fleet, FleetReview.Of(Pair.Fleet, [.. records.Select(bytes => FlightRecordFile.Decode(bytes, "log"))])));
    }

    [Fact]
    public void A_ground_stations_log_of_both_vehicles_at_five_positions_a_second_passes_with_much_the_same_figures()
    {
        int count = 0;
        Tlog Radio(Tlog log) => log.Where(row => row.MessageId is 0 or 253 or 385 || (row.MessageId == 33 && count++ % 10 == 0));
        var heard = new Tlog([.. Radio(Pair.Logs[0]).Then(Radio(Pair.Logs[1])).Rows.OrderBy(row => row.UnixUs)]);

        FleetResult result = FleetReview.Of(Pair.Fleet, [heard.Read()]);

        Assert.True(result.Passed, string.Join(' ', result.Logs.Doubts));
        Assert.Equal(FleetReview.Of(Pair.Fleet, Whole).Vehicles[1].MaxErrorM, result.Vehicles[1].MaxErrorM, 0.1);
    }

    [Theory]
    [InlineData("missing", "has no log: none")]
    [InlineData("idle", "has no log: none")]
    [InlineData("other plan", "has no log: none")]
    [InlineData("earlier start", "no log of this start")]
    [InlineData("cut short", "before its flight does")]
    [InlineData("begins late", "after its departure")]
    [InlineData("gap", "has no position in its log from")]
    [InlineData("no positions at the end", "has no position in its log from")]
    [InlineData("no origin", "has no position in its log.")]
    [InlineData("not a number", "has no position in its log from")]
    public void What_the_logs_do_not_show_is_neither_a_pass_nor_held(string flaw, string words)
    {
        Tlog log = flaw switch
        {
            "missing" => Logs[0],
            "idle" => Logs[1].Where(row => PlanS(row.UnixUs) < Plan.FleetStartS - 12),
            "other plan" => WithStatus(Logs[1], status => status with { PlanId = status.PlanId + 1 }),
            "earlier start" => Shifted(Logs[1], -HourUs),
            "cut short" => Logs[1].Where(row => PlanS(row.UnixUs) < Plan.ArriveS),
            "begins late" => Logs[1].Where(row => PlanS(row.UnixUs) > MidS || row.MessageId == 49),
            "gap" => Logs[1].Where(row => Math.Abs(PlanS(row.UnixUs) - MidS) > 0.3),
            "no positions at the end" => Logs[1].Where(row => row.MessageId != 331 || PlanS(row.UnixUs) < MidS),
            "no origin" => Logs[1].Where(row => row.MessageId != 49),
            _ => Logs[1].Changed<Odometry>((each, unixUs) => Math.Abs(PlanS(unixUs) - MidS) < 1 ? each with { XM = float.NaN } : each),
        };

        FleetResult result = With(log);

        Assert.Equal((false, 0), (result.Passed, result.Failures.Count));
        Assert.Contains(result.Logs.Doubts, doubt => doubt.StartsWith("Vehicle 2", StringComparison.Ordinal) && doubt.Contains(words));
        Assert.DoesNotContain(result.Vehicles, vehicle => vehicle is { Id: 2, GuaranteeHeld: true });
        Assert.Null(result.Closest);
        string page = Report.ForFlight(Pair.Fleet, result);
        Assert.Contains("<h1>Incomplete", page);
        Assert.DoesNotMatch(">(held|inside)<", page.Split("<tr>").Single(row => row.Contains("\">2</span></th>")));
    }

    [Fact]
    public void A_vehicle_that_falls_silent_on_the_ground_while_another_flies_is_not_shown_to_have_kept_its_place()
    {
        RecordedFlight early = Whole[0].Flights[0], late = Whole[1].Flights[0];
        (int endMs, FlightOutcome outcome, bool held) = late.End.Value;
        FleetResult Of(RecordedFlight first) => FleetReview.Of(
            Pair.Fleet, [new("a", [first]), new("b", [late with { End = (endMs + 20_000, outcome, held) }])]);

        Assert.Contains(Of(early).Logs.Doubts, doubt => doubt.Contains("Vehicle 1 is not heard after"));
        Assert.Contains(
            Of(early with { Loss = (early.End.Value.BootMs + 5000, Cause.TakenOver) }).Failures, text => text.Contains("taken-over"));
        Assert.Empty(Of(early with { Loss = (early.End.Value.BootMs + 60_000, Cause.LinkLost) }).Failures);
    }

    [Fact]
    public void Of_two_flights_in_one_log_the_last_is_judged_and_the_other_is_named_and_can_be_chosen()
    {
        Tlog Spoiled(Tlog log) => WithStatus(Shifted(log, HourUs), status => status with { GuaranteeHeld = false, Cause = Cause.GpsLost });
        RecordedLog[] logs = [.. Logs.Select(log => log.Then(Spoiled(log)).Read())];

        FleetResult last = FleetReview.Of(Pair.Fleet, logs);
        var other = DateTimeOffset.Parse(Assert.Single(last.Logs.OtherStarts), System.Globalization.CultureInfo.InvariantCulture);
        FleetResult first = FleetReview.Of(Pair.Fleet, logs, StartTime.UnixUs(other));

        Assert.Equal((false, true), (last.Passed, first.Passed));
        Assert.Equal([last.Logs.Start], first.Logs.OtherStarts);
        Assert.Contains(last.Logs.Start, Assert.Throws<RefusalException>(() => FleetReview.Of(Pair.Fleet, logs, 5)).Message);
    }

    [Fact]
    public void Of_two_logs_of_one_flight_the_fuller_counts_unless_the_other_shows_a_failure()
    {
        Tlog half = Logs[1].Where(row => PlanS(row.UnixUs) < MidS);
        Tlog lost = WithStatus(half, status => status.Phase == FlightPhase.Tracking ? status with { Cause = Cause.LeftSet } : status);

        Assert.True(FleetReview.Of(Pair.Fleet, [half.Read(), .. Whole]).Passed);
        Assert.Contains("left-set", Assert.Single(FleetReview.Of(Pair.Fleet, [.. Whole, lost.Read()]).Failures));
    }

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(0.5, 0, false)]
    [InlineData(1.2, 1, false)]
    public void An_estimate_is_held_against_the_plan_whatever_the_service_said(double shareBeyondBound, int failures, bool passes)
    {
        double boundM = Crossing.First.Table.BoundM;
        double offM = shareBeyondBound == 0 ? 0 : double.Lerp(boundM, Plan.Tube.RadiusM, shareBeyondBound);
        RecordedFlight flight = Whole[1].Flights[0];
        int at = flight.Positions.Index().First(each => flight.PlanS(each.Item.BootMs) > MidS).Index;
        TimedPosition row = FleetReview.Of(Pair.Fleet, Whole).Vehicles[1].Truth[at];
        var moveM = Plan.PositionAtM(row.TimeS) - row.PositionM;
        RecordedPosition[] moved = [.. flight.Positions];
        moved[at] = moved[at] with
        {
            EastMm = moved[at].EastMm + (int)(1e3 * (moveM.East + offM)),
            NorthMm = moved[at].NorthMm + (int)(1e3 * moveM.North),
        };

        FleetResult result = FleetReview.Of(Pair.Fleet, [Whole[0], new("b", [flight with { Positions = moved }])]);

        Assert.Equal((passes, failures), (result.Passed, result.Failures.Count));
    }

    [Fact]
    public void Two_tracks_that_meet_fail_on_separation()
    {
        RecordedFlight shadow = Whole[0].Flights[0] with { PlanId = Whole[1].Flights[0].PlanId };

        Assert.Contains(FleetReview.Of(Pair.Fleet, [Whole[0], new("b", [shadow])]).Failures, text => text.Contains("came within 0.00 m"));
    }

    [Theory]
    [InlineData(FaultKind.GpsLoss, "gps-lost")]
    [InlineData(FaultKind.ServiceCrash, "restarted")]
    [InlineData(FaultKind.PilotTakeover, "taken-over")]
    [InlineData(null, "gave no guarantee")]
    public void A_flight_that_lost_its_guarantee_or_had_none_fails_with_the_cause(FaultKind? fault, string words)
    {
        var flown = new LoggedFleet(Hop.Fleet, fault, fault is null ? Controller.Autopilot : Controller.Table);

        FleetResult result = FleetReview.Of(Hop.Fleet, [flown.Logs[0].Read()]);

        Assert.Contains(result.Failures, text => text.Contains(words));
        Assert.False(result.Vehicles[0].GuaranteeHeld);
    }

    [Fact]
    public void A_planned_stop_replays_and_is_judged_by_its_own_tube_from_the_log_and_from_the_record()
    {
        FleetPlan one = Crossing.Fleet with { Vehicles = [Crossing.First] };
        Tlog log = new LoggedFleet(one, FaultKind.Abort).Logs[0];
        RecordedLog record = FlightRecordFile.Decode(FlightRecordFile.Encode(log.Read().Flights), "log");
        RecordedFlight flight = record.Flights[0];
        RecordedFlight earlier = flight with { Stop = (Cause.Aborted, Crossing.First.Plan.CruiseFromS) };

        FleetResult result = FleetReview.Of(one, [record]);

        Assert.True(Replay.Run(new MemoryStream(log.Bytes), "log").Matches);
        Assert.Contains("gave up its plan for a planned stop", Assert.Single(result.Failures));
        Assert.True(result.Vehicles[0] is { Stop: { Cause: "aborted", InReserve: true }, Loss: null, InsideTube: true, MaxErrorM: < 0.9 });
        Assert.Contains("Stopped inside the reserve", Report.ForFlight(one, result));
        Assert.True(FleetReview.Of(one, [record with { Flights = [earlier] }]).Vehicles[0] is { InsideTube: false, Stop.InReserve: false });
    }

    [Fact]
    public void Logs_with_no_flight_of_these_plans_are_refused_each_with_its_cause()
    {
        RecordedLog idle = Logs[1].Where(row => PlanS(row.UnixUs) < Plan.FleetStartS - 12).Read("idle.tlog");

        string message = Assert.Throws<RefusalException>(() => FleetReview.Of(Hop.Fleet, [idle, Whole[0]])).Message;

        Assert.Contains("idle.tlog: vehicle 2 accepted no start in it, and was never armed", message);
        Assert.Contains("log: its flights are of other plans", message);
    }

    [Fact]
    public void A_flight_is_called_simulated_only_if_its_log_says_so_and_a_vehicles_words_stay_text()
    {
        Tlog Real(Tlog log) => WithStatus(log, status => status with { Warnings = Warnings.None })
            .Changed<AutopilotVersion>((version, _) => version with { Uid = 0x3233_5113_3036_3435 })
            .Changed<StatusText>((text, _) => text with { Text = "<img src=x>" });

        string page = Report.ForFlight(Pair.Fleet, FleetReview.Of(Pair.Fleet, [.. Logs.Select(log => Real(log).Read("<b>.tlog"))]));

        Assert.Contains("Nothing in the logs marks an autopilot as simulated", page);
        Assert.Contains("&lt;img src=x&gt;", page);
        Assert.DoesNotMatch("<img|<b>", page);
        Assert.Contains("Partly simulated", With(Real(Logs[1])).Logs.Autopilot);
    }

    [Fact]
    public void A_log_whose_frames_are_damaged_under_right_checksums_gives_a_page_or_a_refusal()
    {
        // Thinned to five positions a second, and without the wait on the pad.
        int count = 0;
        Tlog log = Logs[1].Where(row =>
            row.MessageId == 49 || (PlanS(row.UnixUs) > Plan.DepartS - 1 && (row.MessageId != 331 || count++ % 10 == 0)));
        FleetPlan fleet = Pair.Fleet with { Vehicles = [Pair.Fleet.Vehicles[1]] };

        new Damage(log.Payloads) { Cases = 60, Wrap = log.WithPayloads, Refusals = [typeof(RefusalException)] }.Feed(bytes =>
        {
            RecordedLog read = FlightRecordFile.Decode(FlightRecordFile.Encode(Tlog.Of(bytes).Read().Flights), "log");
            Assert.Contains("</html>", Report.ForFlight(fleet, FleetReview.Of(fleet, [read])));
        });
    }

    private static double PlanS(long unixUs) => Plan.FleetStartS + ((unixUs - StartUnixUs) / 1e6);

    private static FleetResult With(Tlog second) => FleetReview.Of(Pair.Fleet, [Whole[0], second.Read()]);

    private static Tlog Shifted(Tlog log, long byUs) =>
        WithStatus(log, status => status with { FleetStartUnixUs = status.FleetStartUnixUs + (status.FleetStartUnixUs == 0 ? 0 : byUs) });

    private static Tlog WithStatus(Tlog log, Func<VehicleStatus, VehicleStatus> change) => log.Changed<Tunnel>((tunnel, _) =>
    {
        Bytes128 payload = tunnel.Payload;
        change(VehicleStatus.Read(payload).Value).Write(payload);
        return tunnel with { Payload = payload };
    });
}
