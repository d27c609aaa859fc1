using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Judging;

public class JudgeTests
{
    private static MulticopterPlan Plan => Crossing.First.Plan;

    private static double MidS => (Plan.CruiseFromS + Plan.CruiseUntilS) / 2;

    [Fact]
    public void Errors_are_measured_where_they_belong_and_the_estimate_has_no_say_in_the_verdict()
    {
        static Enu OffsetM(double timeS) => timeS < Plan.TrackFromS - 1 ? new Enu(0, 3) : new Enu(1.2, -1.6);
        FleetResult result = Decide(record => Displace(record, OffsetM) with
        {
            Estimates = [new(MidS, Plan.Trajectory.At(MidS).PositionM + new Enu(30, 40, 7)), new(Plan.DepartS, new Enu(999, 0))],
            GuaranteeHeld = false,
        });

        Assert.Empty(result.Failures);
        Assert.Equal(2, result.Vehicles[0].MaxErrorM, 1e-9);
        Assert.Equal(3, result.Vehicles[0].MaxColumnErrorM, 1e-9);
        Assert.Equal(50, result.Vehicles[0].MaxTrackingErrorM, 1e-9);
    }

    [Theory]
    [InlineData("one sample wide", "left its tube")]
    [InlineData("one sample high", "above its plan")]
    [InlineData("outside the column", "left its tube")]
    [InlineData("NaN", "left its tube")]
    [InlineData("hole", "cannot be judged")]
    [InlineData("cut short", "did not land")]
    [InlineData("no truth", "did not take off")]
    [InlineData("late", "late")]
    [InlineData("elsewhere", "outside its goal")]
    [InlineData("dropped", "hit the ground")]
    [InlineData("grounded", "touched the ground in its cruise")]
    [InlineData("armed", "did not disarm")]
    [InlineData("gave up", "did not fly the plan to the end")]
    public void The_judge_says_no_whatever_the_service_claims(string fault, string reason)
    {
        static bool AtMid(double timeS) => Math.Abs(timeS - MidS) <= 0.01;
        FleetResult result = Decide(record => fault switch
        {
            "one sample wide" => Displace(record, t => AtMid(t) ? new Enu(0, Plan.Tube.RadiusM + 0.001) : default),
            "one sample high" => Displace(record, t => AtMid(t) ? new Enu(0, 0, Plan.Tube.HalfHeightM + 0.001) : default),
            "outside the column" => Displace(record, t => t < Plan.DepartS + 1 ? new Enu(Plan.Tube.ColumnRadiusM + 0.001, 0) : default),
            "NaN" => Displace(record, t => AtMid(t) ? new Enu(double.NaN, 0) : default),
            "hole" => record with { Truth = [.. record.Truth.Where(row => Math.Abs(row.TimeS - MidS) > 0.2)] },
            "cut short" => record with { Truth = [.. record.Truth.Where(row => row.TimeS < MidS)] },
            "no truth" => record with { Truth = [] },
            "late" => Displace(record, t => t > Plan.ArriveS - 1 && t < 0.1 ? new Enu(0, 0, 0.5) : default),
            "elsewhere" => Displace(record, t => t > Plan.ArriveS ? new Enu(0, 11) : default),
            "dropped" => Displace(record, t => new Enu(0, 0, -Math.Min(
                4.9 * Math.Pow(Math.Max(0, t - Plan.TrackUntilS), 2), Plan.Trajectory.At(t).PositionM.Up))),
            "grounded" => Displace(record, t => AtMid(t) ? new Enu(0, 0, -10) : default),
            "armed" => record with { Disarmed = false },
            _ => record with { Outcome = FlightOutcome.LandedEarly },
        });

        Assert.False(result.Passed);
        Assert.Contains(result.Failures, failure => failure.StartsWith("Vehicle 1 ", StringComparison.Ordinal) && failure.Contains(reason));
    }

    [Fact]
    public void Vehicles_inside_their_tubes_still_fail_if_they_come_closer_than_the_separation()
    {
        FleetResult result = Decide(record => record, Crossing.Fleet with { Scenario = Crossing.Fleet.Scenario with { SeparationM = 30 } });

        Assert.Contains("came within", Assert.Single(result.Failures));
    }

    [Fact]
    public void The_closest_approach_is_found_between_samples_and_to_a_vehicle_that_has_stopped()
    {
        TimedPosition[] eastbound = [new(0, new Enu(-10, 0)), new(4, new Enu(10, 0))];
        TimedPosition[] northbound = [new(0, new Enu(0, -6, 1)), new(1.3, new Enu(0, 0.5, 1)), new(4, new Enu(0, 14, 1))];
        TimedPosition[] parked = [new(-5, new Enu(0, 50)), new(-4, new Enu(7, -2))];

        ClosestApproach moving = Separation.Closest([new(1, eastbound, true), new(2, northbound, true)]);
        ClosestApproach any = Separation.Closest([new(1, eastbound, true), new(2, northbound, true), new(3, parked, true)]);

        Assert.Equal(3, moving.DistanceM, 1e-9);
        Assert.Equal(1.6, moving.TimeS, 1e-9);
        Assert.Equal((1, 3, 2, 3.4), (any.FirstId, any.SecondId, Math.Round(any.DistanceM, 9), Math.Round(any.TimeS, 9)));
    }

    [Fact]
    public void Skipping_the_stretches_in_which_a_pair_is_far_apart_misses_nothing_that_a_look_at_every_instant_finds()
    {
        var random = new Random(7);
        Course Wander(int id)
        {
            Enu atM = new(30 * random.NextDouble(), 0), velocityMps = default;
            return new Course(id, [.. Enumerable.Range(0, 600).Select(i =>
            {
                velocityMps = i % 40 == 0 ? new Enu(random.Next(-9, 10), random.Next(-9, 10)) : velocityMps;
                return new TimedPosition((i + (0.5 * id)) / 20, atM += velocityMps / 20);
            })], true);
        }

        Assert.All(Enumerable.Range(0, 40), _ =>
        {
            Course first = Wander(0), second = Wander(1);
            double sampledM = Enumerable.Range(0, 15_000).Select(i => i / 500.0)
                .Min(timeS => (first.At(timeS, first.Next(timeS)) - second.At(timeS, second.Next(timeS))).Length);

            Assert.InRange(sampledM - Separation.Closest([first, second]).DistanceM, -1e-9, 26 / 1000.0);
        });
    }

    private static FlightRecord Displace(FlightRecord record, Func<double, Enu> byM) =>
        record with { Truth = [.. record.Truth.Select(row => row with { PositionM = row.PositionM + byM(row.TimeS) })] };

    /// <summary>Every vehicle flies its plan exactly, and then the first one's record is changed.</summary>
    private static FleetResult Decide(Func<FlightRecord, FlightRecord> change, FleetPlan fleet = null)
    {
        fleet ??= Crossing.Fleet;
        double[] timesS = [.. Enumerable.Range(0, (int)(50 * (5 - Plan.FleetStartS))).Select(i => Plan.FleetStartS + (i / 50.0))];
        FlightRecord[] records = [.. fleet.Vehicles.Select(vehicle => new FlightRecord(
            [.. timesS.Select(timeS => new TimedPosition(timeS, vehicle.Plan.PositionAtM(timeS)))],
            true, FlightOutcome.Arrived, true, [], []))];
        records[0] = change(records[0]);
        return Judge.Decide(fleet, records, "built-in", []);
    }
}
