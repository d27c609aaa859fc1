using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Unicycles.Glide;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

public class FenceTests
{
    /// <summary>Reaches 10 m east of its start, at 10 m north, and comes back.</summary>
    private static readonly Glide Turn = new(1, default, Leg(2.9, 1));

    private static readonly Glide Line = new(1, default, Leg(1));

    [Fact]
    public void A_tube_may_graze_a_zone_in_a_turn_but_not_enter_it()
    {
        static Enu[] Tip(double eastM) => [new(eastM, 10), new(30, 9), new(30, 11)];

        Assert.Null(Zone(Turn.Tracked(), Tip(10.5)));
        Assert.StartsWith(
            "Vehicle 1: its tube enters the keep-out zone \"mast\" at 1.571 s, at (east 10, ", Zone(Turn.Tracked(), Tip(10.49999)));
        Assert.Null(Zone(Turn.Basic(), Tip(10.00001)));
        Assert.Contains("enters", Zone(Turn.Basic(), Tip(9.99999)));
    }

    [Fact]
    public void A_tube_may_not_bulge_out_of_the_area()
    {
        static Enu[] UpTo(double eastM) => [new(-1, -1), new(eastM, -1), new(eastM, 30), new(-1, 30)];

        Assert.Null(Area(Turn.Tracked(), UpTo(10.5)));
        Assert.Contains("the edge is 0.49999 m away and the radius is 0.5 m", Area(Turn.Tracked(), UpTo(10.49999)));
    }

    [Fact]
    public void A_basic_path_may_not_cross_a_zone_in_a_microsecond() =>
        Assert.Contains("enters", Zone(Line.Basic(), new(3.3, -1), new(3.30001, -1), new(3.3, 1)));

    [Fact]
    public void A_flight_wholly_on_the_wrong_side_fails()
    {
        Enu[] elsewhereM = [new(100, 100), new(200, 100), new(100, 200)];

        Assert.Contains("its start at (east 0, north 0, up 0) is inside", Zone(Line.Basic(), Sketch.Square(50)));
        Assert.Contains("is outside the area", Area(Line.Tracked(), elsewhereM));
        Assert.Contains("its set is inside", Zone(Line.Fed(Line.Spans(1)), Sketch.Square(50)));
        Assert.Contains("its set is outside the area", Area(Line.Fed(Line.Spans(1)), elsewhereM));
    }

    [Fact]
    public void A_small_zone_wholly_inside_a_piece_fails() => Assert.Contains(
        "its set enters the keep-out zone \"mast\" at 0 s: the piece around (east 5, north 2, up 0) meets the edge from",
        Zone(Line.Within(Still(Rectangle(-1, -4, 11, 8))), new(2, 3), new(2.001, 3), new(2, 3.001)));

    [Fact]
    public void A_piece_may_not_sweep_over_a_zone_between_the_ends_of_its_span()
    {
        PlannedUnicycle thin = Line.Within(new MovingOutline(Rectangle(0, -1, 0, 1), Rectangle(10, -1, 10, 1)));

        Assert.Contains("enters the keep-out zone \"mast\" at 0.33 s", Zone(thin, new(3.3, 0.99999), new(3.30001, 2), new(3.3, 2)));
        Assert.Null(Zone(thin, new(3.3, 1.00001), new(3.30001, 2), new(3.3, 2)));
    }

    [Theory]
    [InlineData(0.00001, true)]
    [InlineData(-0.00001, false)]
    public void A_corner_may_come_close_to_an_edge_that_faces_none_of_the_sixteen_ways(double gapM, bool isClear)
    {
        Enu[] areaM = [new(-100, -100), new(10 + 40, 1 - 30 + gapM), new(10 - 40, 1 + 30 + gapM)];

        Assert.Equal(isClear, Area(Line.Within(Still(Rectangle(0, -1, 10, 1))), areaM) is null);
    }

    [Fact]
    public void Pieces_may_surround_a_zone_and_fill_its_bay_and_only_an_empty_one_may_lie_in_it()
    {
        Enu[] horseshoeM = [new(0, 2), new(9, 2), new(9, 9), new(6, 9), new(6, 4), new(3, 4), new(3, 9), new(0, 9)];
        MovingOutline[] around = [Still(Rectangle(-1, -1, 11, 1)), Still(Rectangle(4, 5, 5, 12)), Still(Rectangle(-3, 0, -1, 12))];

        Assert.Null(Zone(Line.Within([.. around, Still(Rectangle(2, 5, 1, 6))]), horseshoeM));
        Assert.Contains("is inside", Zone(Line.Within([.. around, Still(Rectangle(1, 5, 2, 6))]), horseshoeM));
        Assert.Contains("is inside", Zone(Line.Within([.. around, new(Rectangle(2, 5, 1, 6), Rectangle(2, 5, 2, 6))]), horseshoeM));
    }

    internal static string? Zone(PlannedVehicle vehicle, params Enu[] cornersM) =>
        Found(vehicle, scenario => scenario with { KeepOut = [new KeepOutZone("mast", cornersM)] }, "\"mast\"");

    internal static string? Area(PlannedVehicle vehicle, Enu[] cornersM) =>
        Found(vehicle, scenario => scenario with { AreaM = cornersM }, "the area");

    private static string? Found(PlannedVehicle vehicle, Func<Scenario, Scenario> change, string name)
    {
        FleetPlan fleet = Sketch.Fleet(vehicle);
        CheckResult result = PlanChecker.CheckClaims(fleet with { Scenario = change(fleet.Scenario) });
        return result.Violations.SingleOrDefault(text => text.Contains(name));
    }
}
