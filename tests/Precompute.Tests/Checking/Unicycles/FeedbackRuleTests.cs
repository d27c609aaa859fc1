using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using static SafePath.Precompute.Tests.Checking.Unicycles.Glide;

namespace SafePath.Precompute.Tests.Checking.Unicycles;

public class FeedbackRuleTests
{
    private static readonly Glide Line = new(1, default, Leg(1), Leg(1));
    private static readonly OccupiedSpan First = Line.Spans(1)[0], Second = Line.Spans(1)[1];

    private static readonly Dictionary<string, PlannedUnicycle> BadPlans = new()
    {
        ["has no spans"] = Line.Fed([]),
        ["one starts at 1E-09 s instead of 0 s"] = Line.Fed([First with { FromS = 1e-9 }, Second]),
        ["one starts at 1.000000001 s instead of 1 s"] = Line.Fed([First, Second with { FromS = 1.000000001 }]),
        ["one starts at 0.5 s instead of 1 s"] = Line.Fed([First, Second with { FromS = 0.5 }]),
        ["one starts at NaN s"] = Line.Fed([First, Second with { FromS = double.NaN }]),
        ["from 1 s to 1 s takes no time"] = Line.Fed([First, Second with { UntilS = 1 }, Second]),
        ["from 1 s to NaN s"] = Line.Fed([First, Second with { UntilS = double.NaN }]),
        ["from 1 s to Infinity s"] = Line.Fed([First, Second with { UntilS = double.PositiveInfinity }]),
        ["has no pieces"] = Line.Fed([First, Second with { Pieces = [] }]),
        ["out of range"] = Line.Within(Still(Rectangle(-1, -1, 21, 1)), new(Rectangle(0, 0, 1, 1), Rectangle(0, double.NaN, 1, 1))),
        ["flight ends at 2 s, after its set at 1 s"] = Line.Fed([First]),
        ["its start at (east 0, north 0, up 0) is outside its set"] = Line.Within(Still(Rectangle(0.00001, -1, 21, 1))),
        ["leaves its set at 1.999999 s"] = Line.Within(Still(Rectangle(-1, -1, 19.99999, 1))),
        ["leaves its set at 1 s"] = Line.Fed([First, Second with { Pieces = [Still(Rectangle(10.00001, -1, 21, 1))] }]),
        ["leaves its set at 0.7 s"] = Line.Within(Still(Rectangle(-1, -1, 7, 1)), Still(Rectangle(7.00001, -1, 21, 1))),
        ["is outside its set at 0 s"] = Line.Within(Still(Rectangle(-1, 4e-7, 21, -4e-7))),
        ["the limit is 25."] = new Glide(1, default, Leg(1, 0, 25.00001)).Within(Still(Rectangle(-1, -1, 26, 1))),
        ["which the tracking method does not use"] = Line.Fed([First, Second], PlanningMethod.Tracking),
    };

    public static TheoryData<string> Faults => [.. BadPlans.Keys];

    [Theory]
    [InlineData(PlanningMethod.Centralized)]
    [InlineData(PlanningMethod.LeastRestrictive)]
    public void A_set_may_start_as_a_point_and_hand_the_flight_from_piece_to_piece(PlanningMethod method)
    {
        OccupiedSpan growing = First with { Pieces = [First.Pieces[0] with { From = Outline.Around(default, 0) }] };
        OccupiedSpan split = Second with { Pieces = [Still(Rectangle(13, 0, 20, 1)), Still(Rectangle(10, 0, 13, 0))] };

        Assert.Empty(Violations(Line.Fed([growing, split], method)));
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_plan_that_breaks_a_rule_fails(string expected) =>
        Assert.Contains(PlanChecker.Check(Sketch.Fleet(BadPlans[expected])).Violations, text => text.Contains(expected));

    [Fact]
    public void A_sound_set_fails_without_a_law_that_keeps_to_it() =>
        Assert.Contains("its law", Assert.Single(PlanChecker.Check(Sketch.Fleet(Line.Fed([First, Second]))).Violations));

    [Fact]
    public void The_set_and_not_the_undisturbed_flight_must_meet_the_deadline()
    {
        PlannedUnicycle vehicle = Line.Fed([First, Second, Second with { FromS = 2, UntilS = 3 }]);

        Assert.Contains(
            "Vehicle 1: it may arrive as late as 3 s, and arriveByS is 2.99999 s.",
            Violations(vehicle with { Task = vehicle.Task with { ArriveByS = 2.99999 } }));
    }

    [Fact]
    public void The_undisturbed_flight_must_end_in_the_goal()
    {
        PlannedUnicycle vehicle = Line.Fed([First, Second]);

        Assert.Contains(
            Violations(vehicle with { Task = vehicle.Task with { GoalM = new Enu(21.00001, 0) } }), text => text.Contains("its path ends"));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(9.99999, true)]
    public void A_turn_may_not_bulge_out_of_its_set_between_two_ends_that_are_inside(double eastM, bool leaves) => Assert.Equal(
        leaves,
        Violations(new Glide(1, default, Leg(2.5, 1)).Within(Still(Rectangle(0, 0, eastM, 20))))
            .Any(text => text.Contains("leaves its set")));

    private static IReadOnlyList<string> Violations(PlannedUnicycle vehicle) => PlanChecker.CheckClaims(Sketch.Fleet(vehicle)).Violations;
}
