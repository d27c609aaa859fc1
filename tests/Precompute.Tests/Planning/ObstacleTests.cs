using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Tests.Planning.Routes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class ObstacleTests
{
    [Fact]
    public void The_distance_between_two_lines_is_the_least_between_their_points()
    {
        var random = new Random(1);

        // Whole numbers make many of them parallel, touching or of no length.
        Line Any() => new(new Enu(random.Next(4), random.Next(4)), new Enu(random.Next(4), random.Next(4)));
        for (int i = 0; i < 2000; i++)
        {
            var (first, second) = (Any(), Any());
            double sampledM = Enumerable.Range(0, 41 * 41).Min(at => (first.At(at / 41 / 40.0) - second.At(at % 41 / 40.0)).Length);
            Assert.InRange(first.DistanceM(second), sampledM - 0.11, sampledM + 1e-12);
        }
    }

    [Fact]
    public void The_free_periods_are_all_the_times_that_no_booking_holds()
    {
        var random = new Random(2);
        for (int i = 0; i < 200; i++)
        {
            double End(int sign) => random.Next(30) == 0 ? sign * double.PositiveInfinity : sign * random.Next(4);
            Period[] taken = [.. Enumerable.Range(0, i % 80).Select(_ => new Period(End(-1), End(1)).After(random.Next(200)))];
            var bookings = new Bookings();
            Array.ForEach(taken, bookings.Add);

            Period[] free = bookings.Free(Period.Always);

            Assert.All(
                Enumerable.Range(-20, 440).Select(half => half / 2.0),
                timeS => Assert.Equal(taken.Any(period => period.Holds(timeS)) ? 0 : 1, free.Count(period => period.Holds(timeS))));
        }
    }

    [Fact]
    public void Each_stage_of_a_random_route_holds_the_tube_and_the_reserve_of_every_instant_in_it()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var flyer = new Flyer(RouteScenes.Through(RouteScenes.Random(new Random(seed), 12, 60)), QuadTube, abortSpreadS: 3);
            Occupant flight = flyer.Occupy(flyer.Route.Cruise);
            Stage[] stages = [.. flight.Stages(Period.Always)];
            Assert.All(stages.Zip(stages.Skip(1)), pair => Assert.Equal(pair.First.Time.UntilS, pair.Second.Time.FromS, 1e-9));
            foreach (Stage stage in stages[1..^1])
            {
                for (double share = 0.01; share < 1; share += 0.14)
                {
                    double timeS = double.Lerp(stage.Time.FromS, stage.Time.UntilS, share);
                    var (atM, velocityMps, _) = flight.At(timeS);
                    Reserve own = new Reserves(Quad, QuadTube).At(timeS, atM, velocityMps), cover = stage.Stop.Reserve;
                    double asideM = Math.Max(stage.Stop.Line.DistanceM(own.FromM), stage.Stop.Line.DistanceM(own.ToM));
                    Assert.True(stage.Line.DistanceM(atM) + flight.RadiusM(timeS) <= stage.RadiusM + 1e-9);
                    Assert.InRange(atM.Up, stage.LowM + QuadTube.HalfHeightM - 1e-9, stage.HighM - QuadTube.HalfHeightM + 1e-9);
                    Assert.InRange(cover.RadiusM - own.RadiusM - asideM, -1e-9, 0.5);
                    Assert.All(Enumerable.Range(0, 60), i => Assert.True(own.TopAtM(timeS + i) <= cover.TopAtM(timeS + i) + 1e-9));
                }
            }
        }
    }
}
