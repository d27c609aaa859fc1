using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Tests.ForwardSets;
using static SafePath.Core.Plans.PlanningMethod;
using static SafePath.Precompute.Tests.Planning.Feedback.Yard;

namespace SafePath.Precompute.Tests.Planning.Feedback;

public class FeedbackPlannerTests
{
    [Theory]
    [InlineData(Centralized)]
    [InlineData(LeastRestrictive)]
    public void Alone_it_leaves_just_before_the_time_that_a_headwind_needs(PlanningMethod method)
    {
        FeedbackPlan plan = FlyAll(Plan(Scene(Eastbound), method))[0];

        Assert.InRange(plan.DepartS, -(0.6 / 0.9) - 0.04, -0.6 / 0.9);
        Assert.Equal(plan.DepartS + 0.6, plan.Path.EndS, 0.005);
    }

    [Fact]
    public void Crossing_vehicles_keep_apart_and_enforced_control_takes_less_room_and_no_more_time()
    {
        FeedbackPlan[] enforced = FlyAll(Plan(Scene(Eastbound, Northbound), Centralized));
        FeedbackPlan[] free = FlyAll(Plan(Scene(Eastbound, Northbound), LeastRestrictive));

        Assert.True(enforced[1].DepartS < enforced[0].DepartS - 0.15);
        Assert.True(enforced[1].DepartS >= free[1].DepartS);
        Assert.True(enforced[1].TubeRadiusM < free[1].TubeRadiusM);
    }

    [Fact]
    public void Vehicles_whose_heights_are_a_separation_apart_do_not_block_each_other()
    {
        FleetPlan fleet = Plan(Scene(Eastbound, Northbound with { CruiseHeightM = 0.15 }), Centralized);

        Assert.Equal(fleet.Vehicles[0].Plan.DepartS, fleet.Vehicles[1].Plan.DepartS, 0.011);
    }

    [Theory]
    [InlineData(Centralized)]
    [InlineData(LeastRestrictive)]
    public void Every_flight_goes_round_a_zone_that_lies_on_the_straight_line(PlanningMethod method)
    {
        Scenario scene = Scene(Task(1, (-0.55, 0), 90, (0.45, 0))) with { KeepOut = [Scenes.Zone("shed", 0, -0.3, 0.1, 0.01)] };

        FeedbackPlan plan = FlyAll(Plan(scene, method), atM => atM is not { East: >= 0 and <= 0.1, North: <= 0.01 })[0];

        Assert.True(plan.DepartS < -0.85 / 0.9);
    }

    [Fact]
    public void The_papers_head_on_pair_leave_as_documented()
    {
        Scenario paper = ScenarioFile.Load(Repository.Example("paper.scenario.json"));

        FeedbackPlan[] plans = FlyAll(Plan(paper with { Vehicles = [.. paper.Vehicles.Take(2)] }, Centralized));

        Assert.InRange(plans[0].DepartS, -1.27, -1.117 / 0.9);
        Assert.InRange(plans[1].DepartS, -1.9, -1.84);
    }

    [Fact]
    public void A_full_turn_error_that_ends_on_the_border_of_a_slice_finds_its_ruling_whatever_the_first_decisions_length()
    {
        var lengths = new HashSet<double>();
        for (int i = 0; i < 20; i++)
        {
            UnicycleTask task = Task(1, (0, 0), 90, (0.3 + (0.003 * i), 0)) with { GoalRadiusM = 0.1, ArriveByS = 1 + Math.Pow(i, 4) };
            Scenario scene = Scene(task) with { SeparationM = 0.1, AreaM = Scenes.Box(-0.05, -0.11, 0.47, 0.11) };
            var plan = (FeedbackPlan)Plan(scene, Centralized).Vehicles[0].Plan;
            lengths.Add(Math.Round(plan.Law.TimesS[1] - plan.DepartS, 6));
            foreach (double errorRadS in new[] { -Paper.TurnErrorRadS, Paper.TurnErrorRadS })
            {
                var (follower, pose) = (new LawFollower(plan.Law, Paper), task.Start);
                for (int decision = 0; (pose.PositionM - task.GoalM).Length > task.GoalRadiusM; decision++)
                {
                    var (speedMps, rateRadS) = Assert.NotNull(follower.Next(pose)).Steering;
                    double durationS = plan.Law.TimesS[decision + 1] - plan.Law.TimesS[decision];
                    pose = pose.After(new Steering(speedMps, rateRadS + errorRadS), durationS);
                }
            }
        }

        Assert.Equal(10, lengths.Count);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.4999)]
    public void A_vehicle_that_starts_in_its_goal_arrives_at_once(double eastM)
    {
        FlightPlan plan = Plan(Scene(Task(1, (eastM, 0), 90, (0.35, 0))), Centralized).Vehicles[0].Plan;

        Assert.Equal(-Paper.ControlPeriodS, plan.DepartS, 1e-9);
    }

    [Fact]
    public void Each_refusal_names_its_cause()
    {
        static string Refusal(Scenario scene) => Assert.Throws<RefusalException>(() => Plan(scene, Centralized)).Message;

        Assert.Contains("leaves it no headway", Refusal(Scene(Eastbound with { Profile = Paper with { WindMps = 1 } })));
        Assert.Contains("Lower turnErrorRadS", Refusal(Scene(Eastbound with { Profile = Paper with { TurnErrorRadS = 1 } })));
        Assert.Matches("departAfterS of -0.62 is at least 0.0[45]\\d* s too late", Refusal(Scene(Eastbound with { DepartAfterS = -0.62 })));
        Assert.Matches("no way to its goal.*\"wall\"", Refusal(Scene(Eastbound) with { KeepOut = [Scenes.Zone("wall", 0, -1, 0.1, 1)] }));
        Assert.Contains(
            "Shorten controlPeriodS to 0.12 s",
            Refusal(Scene(Eastbound with { Profile = Paper with { Limits = new(0.5, 1, 8), ControlPeriodS = 0.5 } })));

        // Traffic of long ago must not keep the search going until memory runs out.
        Assert.Contains("no way to its goal", Refusal(Scene(Eastbound, Task(2, (0.55, 0), 90, (0, 0)) with { ArriveByS = 1000 })));
    }

    [Theory]
    [InlineData(Centralized)]
    [InlineData(LeastRestrictive)]
    public void The_city_is_refused_for_memory_before_any_is_taken(PlanningMethod method)
    {
        Scenario city = ScenarioFile.Load(Repository.Example("city.scenario.json"));
        long before = GC.GetAllocatedBytesForCurrentThread();

        string message = Assert.Throws<RefusalException>(() => Plan(city, method)).Message;

        Assert.Matches(@"vehicle 1: .* would take [\d.,]+ GB of memory, and the limit is 1 GB\. .*use the tracking method", message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5_000_000);
    }

    /// <summary>Flies each stored law under many disturbances. Every flight must stay in its set and arrive.</summary>
    private static FeedbackPlan[] FlyAll(FleetPlan fleet, Func<Enu, bool>? allowed = null)
    {
        var random = new Random(3);
        foreach (PlannedUnicycle vehicle in fleet.Vehicles.Cast<PlannedUnicycle>())
        {
            for (int run = 0; run < 60; run++)
            {
                Fly(vehicle.Task, (FeedbackPlan)vehicle.Plan, random, allowed ?? (_ => true));
            }
        }

        return [.. fleet.Vehicles.Select(vehicle => (FeedbackPlan)vehicle.Plan)];
    }

    private static void Fly(UnicycleTask task, FeedbackPlan plan, Random random, Func<Enu, bool> allowed)
    {
        var flight = new Buffeted(task.Profile, task.Start, random);
        var follower = new LawFollower(plan.Law, task.Profile);
        foreach (OccupiedSpan span in plan.Occupancy.Spans)
        {
            foreach (var (share, atM) in flight.Fly(Assert.NotNull(follower.Next(flight.Pose)), span.UntilS - span.FromS))
            {
                Assert.True(allowed(atM) && Array.Exists(span.Pieces, piece => piece.At(share).BeyondM(atM) <= 0), $"It reached {atM}.");
                if ((atM - task.GoalM).Length <= task.GoalRadiusM)
                {
                    return;
                }
            }
        }

        Assert.Fail($"It was still at {flight.Pose} at the deadline.");
    }
}
