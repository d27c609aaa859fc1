using System.Globalization;
using System.Text.RegularExpressions;
using SafePath.Checking.Tables;
using SafePath.Checking.Tables.Unicycles;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Verification;
using static SafePath.Precompute.Tests.Bounds.UnicycleTables;

namespace SafePath.Precompute.Tests.Bounds;

public class UnicycleBoundTests
{
    private static UnicycleLaw Law => ((UnicycleTable)Paper.Value.Table).Law;

    [Fact]
    public void The_papers_bound_is_granted_in_a_small_table_that_the_attacks_nearly_reach()
    {
        var (table, verification) = Paper.Value;

        Assert.True(verification.Passed);
        Assert.Equal(0.075, table.BoundM);
        Assert.InRange(table.Bytes.Length, 0, 64 * 1024);
        Assert.InRange(verification.WorstErrorM, 0.9 * Law.Settings.LevelM, table.BoundM);
    }

    [Fact]
    public void The_courier_gets_a_bound_below_five_metres_that_covers_single_precision_across_the_city()
    {
        var table = (UnicycleTable)Courier.Value.Table;

        Assert.InRange(table.BoundM, Courier.Value.Verification.WorstErrorM, 4.2);
        Assert.True(table.SinglePrecisionRangeM > 5000 * Math.Sqrt(2));
    }

    [Fact]
    public void A_vehicle_a_hundred_times_as_fast_is_refused_a_small_bound_and_told_a_hundred_times_the_papers()
    {
        UnicycleProfile large = PaperProfile with { Limits = new(50, 100, 1), Plan = new(75, 75, 0.6), WindMps = 10, ErrorBoundM = 5 };

        string message = Assert.Throws<RefusalException>(() => ErrorBound.Compute(large)).Message;

        Assert.Contains("errorBoundM of 5 m cannot be shown", message);
        double neededM = double.Parse(Regex.Match(message, @"needs ([\d.]+) m").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.InRange(neededM / Law.Budget.BoundM(Law.Settings.LevelM), 98, 102);
    }

    [Fact]
    public void A_search_between_the_lines_of_verification_finds_no_escape_either() =>
        Assert.Null(OneStepCheck.Run(new UnicycleStep(PaperProfile, Law), linesPerCell: 3, CancellationToken.None).Failure);

    [Fact]
    public void No_state_of_the_set_heads_outwards_too_steeply_to_turn_back_within_the_level()
    {
        // A closed form that flatters the vehicle: a straight reference, and the slowest and tightest turn against a crosswind.
        var random = new Random(3);
        int inside = 0;
        for (int i = 0; i < 50_000; i++)
        {
            var error = new PoseError(0.15 * (random.NextDouble() - 0.5), 0.15 * (random.NextDouble() - 0.5), 0.3 * random.NextDouble());
            if (Law.Grid.ValueM(error) <= Law.Settings.LevelM)
            {
                inside++;
                double furthestM = error.LeftM + (((0.5 * (1 - Math.Cos(error.AngleRad))) + (0.1 * error.AngleRad)) / 0.8);
                Assert.True(furthestM <= Law.Settings.LevelM);
            }
        }

        Assert.True(inside > 2000);
    }

    [Theory]
    [InlineData(0.3, 0.2, "No bound exists: wind of 0.3 m/s", "leaves 0.25 m/s", "Lower windMps to 0.222 or less")]
    [InlineData(0.24, 0.2, "No bound is sought", "wind of 0.24 m/s", "Lower windMps to 0.222 or less")]
    [InlineData(0.1, 0.5, "turn error of 0.5 rad/s", "leaves 0.4 rad/s", "Lower turnErrorRadS to 0.358 or less")]
    public void A_disturbance_beyond_what_is_left_is_refused_with_the_figures(double windMps, double errorRadS, params string[] parts)
    {
        UnicycleProfile profile = PaperProfile with { WindMps = windMps, TurnErrorRadS = errorRadS };

        string message = Assert.Throws<RefusalException>(() => ErrorBound.Compute(profile)).Message;

        Assert.All(parts, part => Assert.Contains(part, message));
    }

    [Fact]
    public void A_reference_that_may_stop_in_the_wind_is_refused() => Assert.Contains(
        "lowest speed leaves 0 m/s to answer it. Keep the plan's speeds",
        Assert.Throws<RefusalException>(() => ErrorBound.Compute(CourierProfile with { Plan = new(0, 13, 1.2) })).Message);

    [Fact]
    public void Cancellation_stops_the_solver_and_verification()
    {
        var cancelled = new CancellationToken(canceled: true);

        Assert.ThrowsAny<OperationCanceledException>(() => ErrorBound.Compute(PaperProfile, cancellation: cancelled));
        Assert.ThrowsAny<OperationCanceledException>(() => TableVerifier.Verify(Paper.Value.Table, cancelled));
    }

    [Theory]
    [InlineData("more wind", "one step can leave", "Attack flight")]
    [InlineData("more turn error", "one step can leave")]
    [InlineData("longer period", "one step can leave")]
    [InlineData("smaller claim", "claims 0.0600 m", "exceeded the bound")]
    [InlineData("one wrong node", "one step can leave")]
    [InlineData("no set at all", "one step can leave")]
    public void Verification_says_no_to_a_table_that_promises_too_much(string fault, params string[] reasons)
    {
        var (profile, settings, grid) = (PaperProfile, Law.Settings, Law.Grid);
        UnicycleTable table = fault switch
        {
            "more wind" => UnicycleTable.Create(profile with { WindMps = 0.115 }, settings, grid),
            "more turn error" => UnicycleTable.Create(profile with { TurnErrorRadS = 0.23 }, settings, grid),
            "longer period" => UnicycleTable.Create(profile with { ControlPeriodS = 0.015 }, settings, grid),
            "smaller claim" => UnicycleTable.Create(profile, settings with { BoundM = 0.06 }, grid),
            "one wrong node" => UnicycleTable.Create(profile, settings, WithOneNodeLetIn(grid, settings.LevelM)),
            _ => UnicycleTable.Unproven(profile, 0.075),
        };

        VerificationResult result = TableVerifier.Verify(table);

        Assert.All(reasons, reason => Assert.Contains(result.Failures, failure => failure.Contains(reason)));
    }

    [Fact]
    public void A_stored_table_holds_the_values_that_were_given()
    {
        var random = new Random(5);
        ushort[] counts = [.. Enumerable.Range(0, 4).SelectMany(_ => Mirrored([.. new int[15].Select(_ => (ushort)random.Next(65536))]))];
        var grid = new PoseErrorGrid(new PoseError(1, 2, 3), (4, 5, 6), 0.001, counts);

        var table = (UnicycleTable)TrackingTable.Decode(UnicycleTable.Create(PaperProfile, Law.Settings, grid).Bytes.Span, "table");

        Assert.Equal(counts, table.Law.Grid.Counts.ToArray());
        Assert.Equal((grid.Extent, grid.Nodes, Law.Settings), (table.Law.Grid.Extent, table.Law.Grid.Nodes, table.Law.Settings));
    }

    [Fact]
    public void A_table_whose_grid_is_too_large_is_refused_from_its_header()
    {
        var header = new System.Text.Json.Nodes.JsonObject { ["profile"] = ProfileFile.Write(PaperProfile) };
        Array.ForEach(["boundM", "levelM", "smoothLevelM", "gainPerS", "aimM"], key => header[key] = 1);
        Array.ForEach(["aheadNodes", "angleNodes", "leftNodes"], key => header[key] = 257);

        var error = Assert.Throws<InputException>(() => TrackingTable.Decode(Core.Files.SealedFile.Table.Seal(header, []), "big.table"));

        Assert.Contains("16974593 nodes", error.Message);
    }

    [Theory]
    [InlineData(0.075, "0.0750")]
    [InlineData(0.07, "0.0700")]
    [InlineData(0.06401, "0.0641")]
    [InlineData(1.2, "1.200")]
    [InlineData(3.76001, "3.761")]
    [InlineData(0.00001234, "0.0000124")]
    public void A_figure_keeps_three_digits_and_is_rounded_up(double metres, string text) => Assert.Equal(text, Figures.Text(metres));

    private static ushort[] Mirrored(ushort[] half) => [.. half, .. Enumerable.Reverse(half)];

    /// <summary>Zeroes the fourth node outside the set, along the line of falling angle through its middle.</summary>
    private static PoseErrorGrid WithOneNodeLetIn(PoseErrorGrid grid, double levelM)
    {
        var (ahead, angle, left) = grid.Nodes;
        ushort[] counts = grid.Counts.ToArray();
        int node = (((ahead / 2 * angle) + (angle / 2)) * left) + (left / 2);
        while (counts[node] * grid.MetresPerCount <= levelM)
        {
            node -= left;
        }

        counts[node - (3 * left)] = 0;
        return new PoseErrorGrid(grid.Extent, grid.Nodes, grid.MetresPerCount, counts);
    }
}
