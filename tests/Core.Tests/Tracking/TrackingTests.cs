using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Tests.Tracking;

public class TrackingTests
{
    private static readonly MulticopterProfile Quad = (MulticopterProfile)ProfileFile.Load(Repository.Example("quad.profile.json"));
    private static readonly LawSettings Settings = new(1.5, 1, 0.3, 0.7, new Gains(2, 3, 0.2), new Gains(5, 5, 0.8));

    [Theory]
    [InlineData(0.2, 0.3, 0.03)]
    [InlineData(0.2, 0, 0.1)]
    [InlineData(0.5, 2, 0.5)]
    [InlineData(0.05, 1, 0.5)]
    public void A_step_of_the_error_model_matches_fine_integration_even_with_no_drag_or_equal_poles(
        double lagS, double dragPerS, double durationS)
    {
        var start = new ErrorState(0.3, -1.2, 2.5);
        ErrorState expected = start;
        for (int i = 0; i < 200_000; i++)
        {
            expected = Euler(expected, -4, lagS, dragPerS, durationS / 200_000);
        }

        AssertClose(expected, new ErrorStep(durationS, lagS, dragPerS).Apply(start, -4), 5e-5);
    }

    [Fact]
    public void The_prediction_is_the_state_that_a_delayed_vehicle_has_one_delay_later()
    {
        const double TickS = 1e-5;
        const int DelayTicks = 10_000;
        var random = new Random(5);
        var predictor = new ErrorPredictor(new ErrorBudget(Quad));
        var due = new Queue<(int Tick, ErrorState Predicted, double Control)>();
        var (state, acting, nextTick, compared) = (new ErrorState(0.5, 0.2, 0), 0.0, 0, 0);
        for (int tick = 0; tick < 200_000; tick++, state = Euler(state, acting, Quad.LagS, Quad.DragPerS, TickS))
        {
            if (due.TryPeek(out var first) && first.Tick == tick)
            {
                AssertClose(state, first.Predicted, 1e-3);
                (acting, compared) = (due.Dequeue().Control, compared + 1);
            }

            if (tick == nextTick)
            {
                double timeS = (tick * TickS) - 1, control = (10 * random.NextDouble()) - 5;
                var ahead = predictor.Predict(timeS, new Enu(0, state.PositionM), new Enu(0, state.VelocityMps));
                due.Enqueue((tick + DelayTicks, ahead.North, control));
                predictor.Record(timeS, 0, control);
                nextTick += random.Next(1000, 3000);
            }
        }

        Assert.True(compared > 80);
    }

    [Fact]
    public void The_observer_takes_up_a_steady_mismatch_at_its_time_constant()
    {
        var observer = new MismatchObserver();
        Enu corrected = default;

        for (int step = 0; step <= 20; step++)
        {
            corrected = observer.CorrectedVelocityMps(0.02 * step, 0.02 * step * new Enu(5.9, -1), new Enu(5, -1));
        }

        Assert.Equal(5 + (0.9 * (1 - Math.Exp(-1))), corrected.East, 1e-9);
        Assert.Equal(-1, corrected.North, 1e-9);
    }

    [Fact]
    public void Any_even_values_come_back_from_the_file_exactly()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var table = (MulticopterTable)TrackingTable.Decode(Table(seed).Bytes.Span, "t");

            Assert.Equal(Grid(seed).Counts.ToArray(), table.Law.Grid.Counts.ToArray());
            Assert.Equal((Quad, Settings), (table.Profile, table.Law.Settings));
        }
    }

    [Fact]
    public void Every_truncation_and_every_changed_byte_of_a_table_is_refused_by_name()
    {
        byte[] file = Table(seed: 2).Bytes.ToArray();
        for (int at = 0; at < file.Length; at++)
        {
            byte[] changed = [.. file];
            changed[at] ^= 0x10;

            Assert.StartsWith("t.sptable: the tracking table is truncated", Refusal(file[..at]));
            Assert.Matches("^t.sptable: .*(corrupt|truncated)", Refusal(changed));
        }

        static string Refusal(byte[] bytes) =>
            Assert.Throws<InputException>(() => (MulticopterTable)TrackingTable.Decode(bytes, "t.sptable")).Message;
    }

    [Fact]
    public void A_table_whose_law_would_soften_towards_the_boundary_is_refused() => Assert.Contains(
        "firmLevelM",
        Assert.Throws<InputException>(() => MulticopterTable.Create(Quad, Settings with { SmoothLevelM = 0.8 }, Grid(1))).Message);

    [Theory]
    [InlineData(0.2, SetMembership.Inside)]
    [InlineData(1.1, SetMembership.Outside)]
    [InlineData(1.3, SetMembership.OffTable)]
    [InlineData(double.NaN, SetMembership.OffTable)]
    public void A_state_beyond_the_grid_is_a_fault_and_not_the_nearest_node(double errorM, SetMembership expected)
    {
        var flat = new ValueGrid(new ErrorState(1.2, 3, 5), (4, 4, 4), 1e-4, new ushort[64]);
        var tracker = new Tracker(
            MulticopterTable.Create(Quad, Settings, flat), new Trajectory(default, [new(0, default), new(1, default)]));

        Assert.Equal(expected, tracker.Step(0, new Enu(0, errorM), default).Membership);
    }

    [Fact]
    public void Inside_the_set_the_command_along_each_direction_depends_on_that_direction_alone_and_keeps_the_tilt_limit()
    {
        var law = new TrackingLaw(
            new ErrorBudget(Quad), Settings, new ValueGrid(new ErrorState(1.2, 3, 5), (4, 4, 4), 1e-4, new ushort[64]));
        var random = new Random(1);
        ErrorState Any() => new((2 * random.NextDouble()) - 1, (3 * random.NextDouble()) - 1.5, (6 * random.NextDouble()) - 3);
        int inside = 0;
        for (int i = 0; i < 5000; i++)
        {
            var (east, north) = (Any(), Any());
            double valueM = law.ValueM(east, north);
            Enu controlMps2 = law.ControlMps2(east, north, valueM);

            Assert.InRange(controlMps2.Length, 0, law.Budget.ControlMps2 + 1e-9);
            inside += valueM <= Settings.LevelM ? 1 : 0;
            foreach (Enu unit in valueM <= Settings.LevelM ? Directions.All : [])
            {
                Assert.Equal(law.ControlMps2(Directions.Along(east, north, unit), law.FirmShare(valueM)), controlMps2.Dot(unit), 1e-9);
            }
        }

        Assert.InRange(inside, 500, 4500);
    }

    [Theory]
    [InlineData(0.3, 0.625)]
    [InlineData(0, 0.625)]
    [InlineData(1, 0.5)]
    public void The_feed_forward_s_share_is_what_the_hardest_run_up_to_top_speed_takes(double dragPerS, double jerkMps3)
    {
        var profile = Quad with { DragPerS = dragPerS, Plan = Quad.Plan with { JerkMps3 = jerkMps3 } };
        double rampS = 1.25 / jerkMps3, topS = (5 / 1.25) + rampS;
        var runUp = new Trajectory(
            default, [new(0, default), new(rampS, new(1.25, 0)), new(topS - rampS, new(1.25, 0)), new(topS, default)]);

        double mostMps2 = Enumerable.Range(0, 10_001).Select(i => runUp.At(topS * i / 10_000))
            .Max(state => state.AccelMps2.East + (dragPerS * state.VelocityMps.East));

        Assert.Equal(5, runUp.At(topS).VelocityMps.East, 1e-9);
        Assert.InRange(new ErrorBudget(profile).FeedForwardMps2 - mostMps2, -1e-9, 1e-3);
    }

    private static MulticopterTable Table(int seed) => MulticopterTable.Create(Quad, Settings, Grid(seed));

    private static ValueGrid Grid(int seed)
    {
        var random = new Random(seed);
        (int Position, int Velocity, int Accel) nodes = (random.Next(4, 8), random.Next(4, 8), random.Next(4, 8));
        ushort[] counts = new ushort[nodes.Position * nodes.Velocity * nodes.Accel];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = counts[^(i + 1)] = (ushort)random.Next(65536);
        }

        return new ValueGrid(new ErrorState(1.2, 3, 5), nodes, 1e-4, counts);
    }

    private static ErrorState Euler(ErrorState s, double control, double lagS, double dragPerS, double stepS) => new(
        s.PositionM + (stepS * s.VelocityMps),
        s.VelocityMps + (stepS * (s.AccelMps2 - (dragPerS * s.VelocityMps))),
        s.AccelMps2 + (stepS * (control - s.AccelMps2) / lagS));

    private static void AssertClose(ErrorState expected, ErrorState actual, double tolerance)
    {
        Assert.Equal(expected.PositionM, actual.PositionM, tolerance);
        Assert.Equal(expected.VelocityMps, actual.VelocityMps, tolerance);
        Assert.Equal(expected.AccelMps2, actual.AccelMps2, tolerance);
    }
}
