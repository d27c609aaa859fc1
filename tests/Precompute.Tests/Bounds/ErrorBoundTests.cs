using SafePath.Checking.Tables;
using SafePath.Checking.Tables.Multicopters;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Tests.Bounds;

public class ErrorBoundTests
{
    private static readonly MulticopterProfile Quad = (MulticopterProfile)ProfileFile.Load(Repository.Example("quad.profile.json"));
    private static readonly Lazy<VerifiedTable> Computed = new(() => ErrorBound.Compute(Quad));

    private static TrackingLaw Law => ((MulticopterTable)Computed.Value.Table).Law;

    [Fact]
    public void The_example_quad_gets_a_small_bound_in_a_small_table_that_the_attacks_nearly_reach()
    {
        var (table, verification) = Computed.Value;

        Assert.True(verification.Passed);
        Assert.InRange(table.BoundM, 0, 1.0);
        Assert.InRange(table.Bytes.Length, 0, 64 * 1024);
        Assert.InRange(verification.WorstErrorM, 0.85 * table.BoundM, table.BoundM);
        Assert.Equal(Quad, table.Profile);
    }

    [Fact]
    public void A_search_between_the_lines_of_verification_finds_no_escape_either()
    {
        OneStepResult denser = OneStepCheck.Run(new MulticopterStep(Quad, Law), linesPerCell: 5, CancellationToken.None);

        Assert.Null(denser.Failure);
        Assert.True(denser.States > 1.5 * Computed.Value.Verification.StatesChecked);
    }

    [Fact]
    public void No_state_of_the_set_is_too_fast_to_brake_within_the_level()
    {
        // A closed form that flatters the vehicle: full braking at once, with drag as strong as at the starting speed.
        var random = new Random(3);
        int inside = 0;
        for (int i = 0; i < 50_000; i++)
        {
            ErrorState state = new((2 * random.NextDouble()) - 1, 2 * random.NextDouble(), (12 * random.NextDouble()) - 6);
            double brakingMps2 = Law.Budget.ControlMps2 - 2.8 + (0.3 * state.VelocityMps);
            if (Law.ValueM(state) <= Law.Settings.LevelM)
            {
                inside++;
                double stopM = state.PositionM + (state.VelocityMps * state.VelocityMps / (2 * brakingMps2));
                Assert.InRange(stopM, -Law.Settings.LevelM, Law.Settings.LevelM);
            }
        }

        Assert.True(inside > 5000);
    }

    [Fact]
    public void The_smooth_law_flies_near_zero_error_and_the_table_takes_over_at_the_boundary()
    {
        var (near, far) = (new ErrorState(0.05, -0.02, 0.1), new ErrorState(0.7, -1, 0));
        double East(ErrorState state) => Law.ControlMps2(state, default, Law.ValueM(state, default)).East;

        Assert.Equal(Law.Settings.Smooth.ControlMps2(near), East(near), 1e-9);
        Assert.Equal(Law.Settings.Firm.ControlMps2(far), East(far), 1e-9);
        Assert.True(Law.Settings.Firm.PositionPerS2 > 2 * Law.Settings.Smooth.PositionPerS2);
    }

    /// <summary>Needs no table: the worst disturbance of a linear loop has the sign of its impulse response, played backwards.</summary>
    [Fact]
    public void The_bound_is_above_what_the_worst_disturbance_forces_from_rest_and_not_far_above()
    {
        var plant = new AxisPlant(Quad);
        double ForcedM(double pushMps2, double slipMps)
        {
            var (state, delayed, sumM) = (default(ErrorState), new Queue<double>(new double[5]), 0.0);
            for (int step = 0; step < 1000; step++)
            {
                ErrorState ahead = delayed.Aggregate(state, (then, command) => plant.Advance(then, command, 0, 0, 0.02));
                delayed.Enqueue(Law.Settings.Firm.ControlMps2(ahead));
                state = plant.Advance(state, delayed.Dequeue(), step == 0 ? pushMps2 : 0, step == 0 ? slipMps : 0, 0.02);
                sumM += Math.Abs(state.PositionM);
            }

            return sumM;
        }

        Assert.InRange(Computed.Value.Table.BoundM / (ForcedM(Law.Budget.PushMps2, 0) + ForcedM(0, 0.2)), 1, 1.2);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, -1)]
    [InlineData(-1, 0)]
    public void From_the_edge_of_the_ground_column_the_law_is_inside_its_set_by_the_end_of_the_hover(double side, double push)
    {
        var tracker = new Tracker((MulticopterTable)Computed.Value.Table, new Trajectory(default, [new(0, default), new(1, default)]));
        var plant = new AxisPlant(Quad);
        var state = new ErrorState(side * (Tube.For(Quad, Computed.Value.Table.BoundM).ColumnRadiusM - Quad.NavigationErrorM), 0, 0);
        var delayed = new Queue<double>(new double[5]);
        TrackingCommand command = default;

        for (double timeS = 0; timeS < GroundRules.HandOverHoldS(Quad) - Quad.DelayS; timeS += 0.02)
        {
            command = tracker.Step(timeS, new Enu(state.PositionM, 0), new Enu(state.VelocityMps, 0));
            delayed.Enqueue(command.AccelMps2.East);
            state = plant.Advance(state, delayed.Dequeue(), 2.8 * push, 0.2 * push, 0.02);
        }

        Assert.Equal(SetMembership.Inside, command.Membership);
    }

    [Theory]
    [InlineData(30, "No bound exists")]
    [InlineData(14, "No useful bound")]
    public void Wind_that_feedback_cannot_match_is_refused_with_the_figures(double windMps, string verdict)
    {
        string message = Assert.Throws<RefusalException>(() => ErrorBound.Compute(Quad with { WindMps = windMps })).Message;

        Assert.StartsWith(verdict, message);
        Assert.Contains($"wind of {windMps} m/s", message);
        Assert.Contains("7.43 m/s²", message);
    }

    [Fact]
    public void A_bound_that_was_asked_for_is_refused_if_it_is_too_small() =>
        Assert.Contains(
            "errorBoundM of 0.3 m cannot be shown",
            Assert.Throws<RefusalException>(() => ErrorBound.Compute(Quad with { ErrorBoundM = 0.3 })).Message);

    [Theory]
    [InlineData("more wind", "one step can leave")]
    [InlineData("more lag", "one step can leave")]
    [InlineData("more delay", "one step can leave")]
    [InlineData("longer period", "one step can leave")]
    [InlineData("more slip", "one step can leave")]
    [InlineData("much more wind", "Attack flight")]
    [InlineData("less tilt", "one step can leave")]
    [InlineData("lower level", "one step can leave")]
    [InlineData("weak gains", "one step can leave")]
    [InlineData("smooth to the edge", "one step can leave")]
    [InlineData("set between the lines", "too coarse")]
    [InlineData("one wrong node", "one step can leave")]
    public void Verification_says_no_to_a_table_that_promises_too_much(string fault, string reason)
    {
        var (profile, settings, grid) = (Quad, Law.Settings, Law.Grid);
        MulticopterTable table = fault switch
        {
            "more wind" => MulticopterTable.Create(profile with { WindMps = 7 }, settings, grid),
            "more lag" => MulticopterTable.Create(profile with { LagS = 0.25 }, settings, grid),
            "more delay" => MulticopterTable.Create(profile with { DelayS = 0.15 }, settings, grid),
            "longer period" => MulticopterTable.Create(profile with { ControlPeriodS = 0.06 }, settings, grid),
            "more slip" => MulticopterTable.Create(profile with { PositionRateErrorMps = 0.3 }, settings, grid),
            "much more wind" => MulticopterTable.Create(profile with { WindMps = 10 }, settings, grid),
            "less tilt" => MulticopterTable.Create(profile with { MaxTiltDeg = 40 }, settings, grid),
            "lower level" => MulticopterTable.Create(profile, settings with { LevelM = 0.88 * settings.LevelM }, grid),
            "weak gains" => MulticopterTable.Create(profile, settings with { Firm = settings.Smooth }, grid),
            "smooth to the edge" =>
                MulticopterTable.Create(
                    profile, settings with { SmoothLevelM = 0.99 * settings.LevelM, FirmLevelM = settings.LevelM }, grid),
            "set between the lines" => MulticopterTable.Create(
                profile,
                new LawSettings(2.3, 2.2, 1, 2, new Gains(2, 3, 0), new Gains(2, 3, 0)),
                new ValueGrid(new ErrorState(1e6, 1e6, 1e6), (4, 4, 4), 1e-3, new ushort[64])),
            _ => MulticopterTable.Create(profile, settings, WithOneNodeLetIn(grid, settings.LevelM)),
        };

        VerificationResult result = TableVerifier.Verify(table);

        Assert.False(result.Passed);
        Assert.Contains(result.Failures, failure => failure.Contains(reason));
    }

    [Fact]
    public void A_table_may_not_claim_less_than_its_set_allows_or_have_an_empty_set()
    {
        static string Failure(LawSettings settings) =>
            Assert.Single(TableClaims.Failures(MulticopterTable.Create(Quad, settings, Law.Grid)));

        Assert.Contains("claims 0.750 m", Failure(Law.Settings with { BoundM = 0.75 }));
        Assert.Contains("does not contain zero", Failure(Law.Settings with { LevelM = 0.1, SmoothLevelM = 0.03, FirmLevelM = 0.07 }));
    }

    /// <summary>Lowers the value of one node that is well outside the set, though neither its error nor its command is too large.</summary>
    private static ValueGrid WithOneNodeLetIn(ValueGrid grid, double levelM)
    {
        ushort[] counts = grid.Counts.ToArray();
        var (positions, velocities, _) = grid.Nodes;
        int node = Enumerable.Range(0, counts.Length).First(at =>
            Math.Abs((at % positions) - (positions / 2)) < 0.3 * positions
            && Math.Abs((at / positions % velocities) - (velocities / 2)) < 0.3 * velocities
            && counts[at] * grid.MetresPerCount > 1.06 * levelM);
        counts[node] = counts[^(node + 1)] = (ushort)(0.98 * levelM / grid.MetresPerCount);
        return new ValueGrid(grid.Extent, grid.Nodes, grid.MetresPerCount, counts);
    }
}
