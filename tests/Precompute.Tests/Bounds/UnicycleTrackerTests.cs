using SafePath.Core.Frames;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using static SafePath.Precompute.Tests.Bounds.UnicycleTables;

namespace SafePath.Precompute.Tests.Bounds;

public class UnicycleTrackerTests
{
    private static UnicycleTable Table => (UnicycleTable)Courier.Value.Table;

    [Theory]
    [InlineData(0, 0, 0.1)]
    [InlineData(6, 0.5, 1)]
    public void A_flight_integrated_in_small_steps_at_the_citys_far_corner_keeps_the_bound(double windMps, double least, double most)
    {
        var random = new Random(1);
        var path = new ArcPath(-60, new Pose(4800, 4800, 40), Enumerable.Range(0, 200).Select(_ =>
            new Leg(0.001 + (2 * random.NextDouble()), new Steering(11 + (2 * random.Next(2)), 1.2 * (random.Next(3) - 1)))));
        var tracker = new UnicycleTracker(Table, path);
        var (eastM, northM, angleRad) = path.Start;
        double worstM = 0;

        for (double timeS = path.StartS; timeS < path.EndS - 0.02; timeS += 0.02)
        {
            var (steering, membership) = tracker.Step(timeS, new Pose((float)eastM, (float)northM, (float)angleRad));
            Assert.Equal(SetMembership.Inside, membership);
            for (int part = 1; part <= 20; part++)
            {
                double nowS = timeS + (0.001 * part), middleRad = angleRad + (0.0005 * steering.TurnRateRadS);
                double windRad = path.At(nowS).AngleRad + Math.CopySign(Math.PI / 2, Math.Sin(nowS));
                eastM += 0.001 * ((steering.SpeedMps * Math.Cos(middleRad)) + (windMps * Math.Cos(windRad)));
                northM += 0.001 * ((steering.SpeedMps * Math.Sin(middleRad)) + (windMps * Math.Sin(windRad)));
                angleRad += 0.001 * steering.TurnRateRadS;
                worstM = Math.Max(worstM, (new Enu(eastM, northM) - path.At(nowS).PositionM).Length);
            }
        }

        Assert.InRange(worstM / Table.BoundM, least, most);
    }

    [Theory]
    [InlineData(100, 0, 0)]
    [InlineData(0, 0, 3)]
    [InlineData(double.NaN, 0, 0)]
    [InlineData(1e300, double.NegativeInfinity, 1)]
    [InlineData(0, 0, double.PositiveInfinity)]
    public void A_pose_off_the_table_is_a_fault_with_a_command_within_the_limits(double eastM, double northM, double angleRad)
    {
        var (steering, membership) = Straight().Step(0, new Pose(eastM, northM, angleRad));

        Assert.Equal(SetMembership.OffTable, membership);
        Assert.InRange(steering.SpeedMps, 0, 25);
        Assert.InRange(steering.TurnRateRadS, -2, 2);
    }

    [Fact]
    public void A_step_allocates_nothing_even_when_it_searches_for_the_safest_command()
    {
        UnicycleTracker tracker = Straight();
        var outside = new Pose(0, 0.95 * Table.BoundM, 0.2);
        Assert.Equal(SetMembership.Outside, tracker.Step(0, outside).Membership);

        long before = GC.GetAllocatedBytesForCurrentThread();
        tracker.Step(0, outside);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Inputs_that_jump_within_a_step_stay_within_the_drift_and_the_allowance_between_steps()
    {
        // No wind and a long step, so that the second-order terms stand alone.
        var budget = new UnicycleBudget(CourierProfile with { WindMps = 0, TurnErrorRadS = 0.5, ControlPeriodS = 0.2 });
        var random = new Random(2);
        double stepS = budget.MaxStepS, largestM = 0;
        for (int trial = 0; trial < 5000; trial++)
        {
            double Sign() => (2 * random.Next(2)) - 1;
            double share = random.NextDouble(), turnRadS = 2 * Sign();
            ArcPath Path(Pose start, Func<Steering> steer) =>
                new(0, start, [new(share * stepS, steer()), new((1 - share) * stepS, steer())]);
            Enu Missed(ArcPath path) => path.End.PositionM - path.Start.After(
                new Steering(
                    double.Lerp(path.Legs[1].Steering.SpeedMps, path.Legs[0].Steering.SpeedMps, share),
                    (path.End.AngleRad - path.Start.AngleRad) / stepS),
                stepS).PositionM;
            ArcPath reference = Path(default, () => new(12 + Sign(), 1.2 * Sign()));
            ArcPath vehicle = Path(new Pose(0, 0, Sign() * random.NextDouble()), () => new(25, turnRadS + (0.5 * Sign())));
            Enu ErrorM(double timeS) => vehicle.At(timeS).PositionM - reference.At(timeS).PositionM;

            largestM = Math.Max(largestM, (Missed(vehicle) - Missed(reference)).Length);
            Assert.InRange((ErrorM(share * stepS) - (share * ErrorM(stepS))).Length, 0, budget.BoundM(0));
        }

        Assert.InRange(largestM / budget.DriftM(stepS), 0.8, 1);
    }

    private static UnicycleTracker Straight() => new(Table, new ArcPath(0, default, [new Leg(10, new Steering(12, 0))]));
}
