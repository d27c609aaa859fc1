using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using static SafePath.Core.Tests.Plans.RandomFlights;

namespace SafePath.Core.Tests.Plans;

/// <summary>A stop is judged by samples of its reference and their differences, and not by the formulas that made it.</summary>
public class PlannedStopTests
{
    private const double StepS = 0.02;

    [Fact]
    public void The_random_flights_keep_the_plan_rules() => Assert.All(
        Flights(inRoom: false), flight => Assert.Empty(PlanRules.Violations(flight.Plan, MulticopterTable.Unproven(flight.Profile, 1))));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_keeps_the_limits_that_its_table_was_computed_for(bool inRoom) =>
        Assert.All(Stops(inRoom), each => Assert.InRange(LargestShare(each.Stop, each.Profile), 0, 1 + 1e-4));

    [Fact]
    public void A_ramp_that_is_refused_breaks_those_limits_or_comes_near_them()
    {
        double[] shares =
        [
            .. from flight in Flights(inRoom: false)
               let stops = new PlannedStops(flight.Plan, flight.Profile)
               from fromS in flight.InstantsS
               where !stops.Fits(fromS)
               select LargestShare(stops.From(fromS), flight.Profile),
        ];

        Assert.InRange(shares.Count(share => share > 1.05), 20, shares.Length);
        Assert.InRange(shares.Min(), 0.85, 1.05);
    }

    [Fact]
    public void Within_the_room_a_stop_never_waits() => Assert.All(Flights(inRoom: true), flight =>
    {
        var stops = new PlannedStops(flight.Plan, flight.Profile);
        Assert.Equal(0, stops.LongestWait().WaitS);
        Assert.All(flight.InstantsS, earliestS => Assert.Equal(earliestS, stops.First(earliestS)?.FromS));
    });

    [Fact]
    public void No_stop_waits_longer_than_the_longest_wait() => Assert.All(Flights(inRoom: false), flight =>
    {
        var stops = new PlannedStops(flight.Plan, flight.Profile);
        var (longestS, worstS) = stops.LongestWait();
        double WaitS(double earliestS) => stops.First(earliestS)?.FromS - earliestS ?? StopRules.MaxWaitS + 1e-9;

        Assert.All(flight.InstantsS, earliestS => Assert.InRange(WaitS(earliestS), 0, Math.Min(longestS, StopRules.MaxWaitS + 1e-9)));
        if (longestS > 0.5)
        {
            Assert.InRange(WaitS(worstS + 0.25), Math.Min(longestS, StopRules.MaxWaitS) - 0.26, longestS);
        }
    });

    [Fact]
    public void From_a_steady_cruise_the_example_stops_in_half_a_ramp_s_flight()
    {
        MulticopterPlan plan = Plan(new Random(1), Quad, Quad.Plan, turns: 1);
        double fromS = plan.CruiseFromS + 10;

        PlannedStop stop = new PlannedStops(plan, Quad).First(fromS).Value;

        Assert.Equal((7.5, fromS), (StopRules.RampS(Quad), stop.FromS));
        Assert.Equal(5 * 7.5 / 2, (stop.EndM - plan.PositionAtM(fromS)).HorizontalLength, 1e-9);
    }

    [Fact]
    public void A_stop_joins_its_plan_smoothly_keeps_to_its_path_and_lands_upright() => Assert.All(Stops(inRoom: false), each =>
    {
        var (plan, profile, stop) = each;
        double handOverM = plan.PositionAtM(plan.TrackUntilS).Up;
        bool moves = stop.RestS > stop.FromS;
        double mostMps2 = moves ? RouteRules.VerticalAccelMps2(profile) : ReferenceLimits.VerticalAccelMps2;
        for (double timeS = stop.FromS; timeS + StepS < stop.ArriveS; timeS += timeS < stop.RestS ? StepS : 5 * StepS)
        {
            ReferenceState now = stop.At(timeS), next = stop.At(timeS + StepS);
            Enu changeMps = next.VelocityMps - now.VelocityMps;
            Assert.True((next.PositionM - now.PositionM - (StepS / 2 * (now.VelocityMps + next.VelocityMps))).Length < 1e-4);
            Assert.True((changeMps - (StepS / 2 * (now.AccelMps2 + next.AccelMps2))).HorizontalLength < 1e-3);
            Assert.True(Math.Abs(changeMps.Up) <= (StepS * mostMps2) + 1e-9 && -now.VelocityMps.Up <= profile.Plan.DescentMps + 1e-6);
            Assert.True(now.PositionM.Horizontal == plan.PositionAtM(stop.ClockS(timeS)).Horizontal && now.PositionM.Up >= -1e-9);
            Assert.True(timeS > stop.TrackUntilS
                ? now.VelocityMps.HorizontalLength <= 1e-6 && now.PositionM.Up <= handOverM + 1e-6
                : now.PositionM.Up >= handOverM - 1e-6 || timeS < plan.TrackFromS);
        }

        Assert.Equal(0, stop.At(stop.ArriveS).PositionM.Up, 1e-6);
        Assert.InRange(-stop.At(stop.ArriveS).VelocityMps.Up, -1e-6, GroundRules.TouchdownMps + 1e-6);
        Assert.Equal(new ReferenceState(stop.EndM, default, default), stop.At(stop.ArriveS + 1));
        Assert.True(moves || stop.EndM == plan.PositionAtM(stop.FromS).Horizontal);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_s_tube_lies_in_the_reserve_of_the_instant_whose_place_it_is_over(bool inRoom) => Assert.All(Stops(inRoom), each =>
    {
        var (plan, profile, stop) = each;
        var reserves = new Reserves(profile, plan.Tube);
        for (double timeS = stop.FromS; timeS < stop.ArriveS + 1; timeS += 0.1)
        {
            // The descent is over the same place as the cruise's end.
            double placeS = Math.Min(stop.ClockS(timeS), Math.Max(stop.FromS, plan.CruiseUntilS));
            var (placeM, velocityMps, _) = plan.Trajectory.At(placeS);
            Reserve reserve = reserves.At(placeS, placeM, velocityMps);
            Enu positionM = stop.At(timeS).PositionM;

            // The vehicle's clock may be late, and it may be at the top of its tube until that has sunk into the ground.
            Assert.True((positionM - reserve.FromM).HorizontalLength + stop.RadiusAtM(timeS) <= reserve.RadiusM + 1e-4);
            Assert.True(timeS > stop.ArriveS || positionM.Up + plan.Tube.HalfHeightM <= reserve.TopAtM(timeS + profile.ClockErrorS) + 1e-6);
        }
    });

    [Fact]
    public void A_vehicle_that_has_not_left_stays_on_its_pad()
    {
        MulticopterPlan plan = Plan(new Random(1), Quad, Quad.Plan, turns: 1);

        PlannedStop stop = new PlannedStops(plan, Quad).First(plan.DepartS - 3).Value;

        Assert.Equal((plan.DepartS - 3, default), (stop.ArriveS, stop.At(plan.CruiseUntilS)));
    }

    [Fact]
    public void Finding_and_reading_a_stop_allocates_nothing()
    {
        MulticopterPlan plan = Plan(new Random(2), Quad, Quad.Plan, turns: 1);
        var stops = new PlannedStops(plan, Quad);
        double Read() => stops.First(plan.CruiseFromS + 25).Value.At(plan.CruiseUntilS).PositionM.East;
        double first = Read();

        long before = GC.GetAllocatedBytesForCurrentThread();
        double again = Read();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal((0, first), (allocated, again));
    }

    /// <summary>Of the limits on the feed-forward and on its rate of change.</summary>
    private static double LargestShare(PlannedStop stop, MulticopterProfile profile)
    {
        Enu FeedForward(double timeS) => (stop.At(timeS).AccelMps2 + (profile.DragPerS * stop.At(timeS).VelocityMps)).Horizontal;
        double mostMps2 = new ErrorBudget(profile).FeedForwardMps2;
        double mostMps3 = profile.Plan.JerkMps3 + (profile.DragPerS * profile.Plan.AccelMps2);
        double share = 0;
        Enu last = FeedForward(stop.FromS - StepS);
        for (double timeS = stop.FromS; timeS < stop.RestS + (2 * StepS); timeS += StepS)
        {
            Enu now = FeedForward(timeS);
            share = Math.Max(share, Math.Max(now.Length / mostMps2, (now - last).Length / StepS / mostMps3));
            last = now;
        }

        return share;
    }

    private static IEnumerable<(MulticopterPlan Plan, MulticopterProfile Profile, double[] InstantsS)> Flights(bool inRoom)
    {
        var random = new Random(inRoom ? 1 : 2);
        for (int i = 0; i < 40; i++)
        {
            MulticopterProfile profile = i % 8 == 0 ? Quad : Profile(random);
            MulticopterPlan plan = Plan(random, profile, inRoom ? StopRules.Room(profile) : profile.Plan, turns: 1 + (i % 5));
            double Instant(int n) =>
                n % 3 == 0 ? Between(random, plan.DepartS, plan.ArriveS) : Between(random, plan.CruiseFromS, plan.CruiseUntilS);
            yield return (plan, profile, [.. Enumerable.Range(0, 24).Select(Instant)]);
        }
    }

    private static IEnumerable<(MulticopterPlan Plan, MulticopterProfile Profile, PlannedStop Stop)> Stops(bool inRoom) =>
        from flight in Flights(inRoom)
        let stops = new PlannedStops(flight.Plan, flight.Profile)
        from earliestS in flight.InstantsS
        let stop = stops.First(earliestS)
        where stop is not null
        select (flight.Plan, flight.Profile, stop.Value);
}
