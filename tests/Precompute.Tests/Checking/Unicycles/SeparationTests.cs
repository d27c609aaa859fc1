using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Unicycles.Glide;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

/// <summary>Closed forms for each pair of kinds. The separation is 5 m.</summary>
public class SeparationTests
{
    private static readonly Glide Eastbound = new(1, new Pose(-10, 0, 0), Leg(2));

    [Theory]
    [InlineData(5)]
    [InlineData(4.99999)]
    public void Two_turns_come_closest_on_the_line_between_their_centres(double gapM)
    {
        // Circles of radius 10 m, on which both reach that line after 1 s.
        var left = new Glide(1, new Pose(10 * Math.Cos(1), -10 * Math.Sin(1), (Math.PI / 2) - 1), Leg(2.7, 1));
        var right = new Glide(2, new Pose(21 + gapM - (10 * Math.Cos(1)), 10 * Math.Sin(1), (1.5 * Math.PI) - 1), Leg(2.3, 1));

        CheckResult result = AssertGap(gapM, left.Tracked(), right.Tracked());
        Assert.Equal(gapM + 1, result.MinSeparationM.Value, 1e-6);
    }

    [Theory]
    [InlineData(5.00001)]
    [InlineData(4.99999)]
    public void Two_in_trail_round_one_circle_stay_a_chord_apart(double gapM)
    {
        var leader = new Glide(1, default, Leg(30, 1));

        AssertGap(gapM, leader.Tracked(), (leader with { Id = 2, DepartS = 2 * Math.Asin((gapM + 1) / 20) }).Tracked());
    }

    [Fact]
    public void A_violation_names_the_vehicles_the_time_the_places_and_the_figures() => Assert.Equal(
        "Vehicles 1 and 2: their tubes are 3.5 m apart at 1 s, at (east 3, north 1, up 0) and (east 3, north 5, up 0); "
            + "the separation is 5 m.",
        Assert.Single(Check(
            new Glide(1, new Pose(-7, 1, 0), Leg(2)).Tracked(), new Glide(2, new Pose(13, 5, Math.PI), Leg(2)).Basic()).Violations));

    [Theory]
    [InlineData(5, 3, 5)]
    [InlineData(5, 2.999, 4.9994000640)]
    [InlineData(0, 5, 5)]
    [InlineData(0.5, 4.999, 4.999)]
    public void Heights_count(double asideM, double heightM, double gapM)
    {
        var above = new Glide(2, new Pose(10, asideM, Math.PI), Leg(2)) { HeightM = heightM };

        AssertGap(gapM, Eastbound.Tracked(), above.Tracked());
        AssertGap(gapM, Eastbound.Tracked(), above.Fed(above.Spans(0.5)));
        AssertGap(gapM, Eastbound.Fed(Eastbound.Spans(0.5)), above.Fed(above.Spans(0.5)));
    }

    [Theory]
    [InlineData(1.999999, 0.0)]
    [InlineData(2, 0.0)]
    [InlineData(2.000001, null)]
    public void A_unicycle_exists_from_its_departure_to_its_arrival_both_included(double departS, double? gapM)
    {
        var next = new Glide(2, new Pose(10, 0, 0), Leg(1)) { DepartS = departS };
        foreach (PlannedUnicycle first in new[] { Eastbound.Tracked(), Eastbound.Fed(Eastbound.Spans(1)) })
        {
            foreach (CheckResult result in new[] { Check(first, next.Basic()), Check(next.Fed(next.Spans(1)), first) })
            {
                Assert.Equal((gapM, gapM is null, gapM is null), (result.MinTubeGapM, result.MinSeparationM is null, IsApart(result)));
            }
        }
    }

    [Fact]
    public void A_set_outlasts_its_undisturbed_flight()
    {
        PlannedUnicycle slow = Eastbound.Fed([.. Eastbound.Spans(1), new(2, 4, [Still(Rectangle(9, -1, 11, 1))])]);

        Assert.Null(AssertGap(3, slow, new Glide(2, new Pose(14, 0, 0), Leg(1)) { DepartS = 3 }.Basic()).MinSeparationM);
    }

    [Theory]
    [InlineData(-50, -1000, 5)]
    [InlineData(-50, -1000, 4.99999)]
    [InlineData(50, 1000, 4.99999)]
    public void A_multicopter_on_the_ground_is_in_the_way_for_ever(double eastM, double departS, double gapM)
    {
        // Its column has a radius of 4 m and is 1.5 m high.
        PlannedMulticopter standing = new Sketch(1, new Enu(-50, 0), new Enu(50, 0)).Build();
        var past = new Glide(2, new Pose(eastM - 13, 4.5 + (0.8 * gapM), 0), Leg(3)) { DepartS = departS, HeightM = 1.5 + (0.6 * gapM) };

        AssertGap(gapM, standing, past.Tracked());
        AssertGap(gapM, past.Fed(past.Spans(0.5)), standing);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(4.99999)]
    public void The_distance_from_a_corner_is_Euclidean_though_no_edge_faces_that_way(double gapM)
    {
        var cornerM = new Enu(0.6 * gapM, 0.8 * gapM);
        PlannedUnicycle square = Eastbound.Within(Still(Rectangle(-20, -20, 0, 0)));
        var tangent = new Glide(2, new Pose(cornerM.East - 5.6, cornerM.North + 4.2, -Math.Atan2(3, 4)), Leg(2));

        AssertGap(gapM, square, tangent.Basic());
        AssertGap(gapM, square, tangent.Within(Still(Rectangle(cornerM.East, cornerM.North, 30, 30))));
    }

    [Fact]
    public void A_span_of_a_microsecond_counts()
    {
        MovingOutline[] small = [Still(Rectangle(-10, -1, 10, 1))], large = [.. small, Still(Rectangle(-10, -1, 10, 6))];
        PlannedUnicycle flash = Eastbound.Fed([new(0, 0.7, small), new(0.7, 0.700001, large), new(0.700001, 2, small)]);
        var beside = new Glide(2, new Pose(-10, 10, 0), Leg(2));

        Assert.Contains(
            AssertGap(4, flash, beside.Basic()).Violations,
            text => text.StartsWith("Vehicles 1 and 2: their set and tube are 4 m apart at 0.7 s", StringComparison.Ordinal));
        AssertGap(3, flash, beside.Fed(beside.Spans(1)));
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(-0.001, 9)]
    public void A_piece_holds_something_only_while_it_is_not_empty(double widthM, double gapM)
    {
        // One pair of edges parts at 0.6 s, and the other closes at that instant or just before.
        var brief = new MovingOutline(Rectangle(-4, 8, -4.6, 8.6 + widthM), Rectangle(-4, 8, -2.6, 6.6 + widthM));

        AssertGap(gapM, Eastbound.Within(Still(Rectangle(-10, -1, 10, 1)), brief), new Glide(2, new Pose(-10, 10, 0), Leg(2)).Basic());
    }

    [Fact]
    public void Three_edges_can_empty_a_piece_whose_opposite_edges_are_all_apart()
    {
        Outline none = Rectangle(0, 10, 5, 15);
        none[2] = Outline.Normal(2).Dot(new Enu(0, 9.999));

        AssertGap(9, Eastbound.Within(Still(Rectangle(-10, -1, 10, 1)), Still(none)), new Glide(2, new Pose(-10, 10, 0), Leg(2)).Basic());
    }

    [Fact]
    public void In_a_long_trail_only_the_pair_that_is_too_close_is_named()
    {
        var leader = new Glide(0, default, [.. Enumerable.Range(0, 20).Select(i => Leg(1, i % 4 == 0 ? 0.3 : 0))]);
        PlannedVehicle[] trail =
            [.. Enumerable.Range(1, 300).Select(id => (leader with { Id = id, DepartS = id == 77 ? -77.5 : -id }).Tracked())];

        Assert.StartsWith("Vehicles 77 and 78: ", Assert.Single(Check(trail).Violations));
    }

    private static CheckResult Check(params PlannedVehicle[] vehicles) => PlanChecker.CheckClaims(Sketch.Fleet(vehicles));

    private static bool IsApart(CheckResult result) =>
        !result.Violations.Any(text => text.StartsWith("Vehicles", StringComparison.Ordinal));

    private static CheckResult AssertGap(double gapM, PlannedVehicle first, PlannedVehicle second)
    {
        CheckResult result = Check(first, second);
        Assert.Equal(gapM, result.MinTubeGapM.Value, 1e-6);
        Assert.Equal(gapM, Check(second, first).MinTubeGapM.Value, 1e-6);
        Assert.Equal(gapM >= 5, IsApart(result));
        return result;
    }
}
