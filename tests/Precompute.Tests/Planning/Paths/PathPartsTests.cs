using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning;
using SafePath.Precompute.Planning.Paths;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Tests.Planning.Paths;

public class PathPartsTests
{
    private readonly Random _random = new(1);

    private double Between(double low, double high) => double.Lerp(low, high, _random.NextDouble());

    private Enu Point(double reachM) => new(Between(-reachM, reachM), Between(-reachM, reachM));

    private Pose AnyPose() => new(Between(-30, 30), Between(-30, 30), Between(-7, 7));

    private static Sky SkyOf(Trip trip)
    {
        var course = new Course(trip.Around, trip.Limits, trip.RadiusM);
        return new Sky(course, new Walls(course), new Timetable(course, trip.Hazards, 0.7));
    }

    [Fact]
    public void A_leg_is_blocked_exactly_when_dense_sampling_finds_it_too_near()
    {
        int blocked = 0;
        for (int round = 0; round < 300; round++)
        {
            Trip trip = Trip.East with
            {
                Zones = [new("triangle", [Point(60), Point(60), Point(60)])],
                Hazards = [Trip.Passing(Point(50), Between(-9, -1), Point(30), 10, Between(0.01, 3))],
            };
            var (from, leg) = (AnyPose(), new Leg(Between(0.1, 8), new Steering(Between(0, 10), _random.Next(2) * Between(-1, 1))));
            var (zone, hazard) = (trip.Around.Barriers[1], trip.Hazards[0]);
            double leastM = Enumerable.Range(0, 4001).Select(sample => leg.DurationS * sample / 4000).Min(intoS =>
            {
                Enu atM = from.After(leg.Steering, intoS).PositionM;
                return Math.Min(Math.Abs(zone.ClearanceM(atM)), hazard.ExistsAt(intoS - 9) ? hazard.ClearanceM(atM, intoS - 9) : 1e9);
            });

            bool isBlocked = SkyOf(trip).Blocker(from, -9, leg) is not null;
            Assert.True(isBlocked ? leastM < 5.1 : leastM > 5, $"Round {round} has a clearance of {leastM} m.");
            blocked += isBlocked ? 1 : 0;
        }

        Assert.InRange(blocked, 60, 240);
    }

    [Fact]
    public void A_path_is_not_accepted_if_it_is_late_or_short_or_meets_a_hazard_for_one_instant()
    {
        var draft = new Draft(-99, [new Leg(98.6, new Steering(10, 0))]);
        Hazard flash = Trip.Parked("flash", new Enu(0, 5.9), 1, -49, -49);

        Assert.True(SkyOf(Trip.East).Accepts(draft));
        Assert.False(SkyOf(Trip.East).Accepts(draft with { StartS = -98.5 }));
        Assert.False(SkyOf(Trip.East with { GoalRadiusM = 18.9 }).Accepts(draft));
        Assert.False(SkyOf(Trip.East with { Hazards = [flash] }).Accepts(draft));
    }

    [Fact]
    public void Manoeuvres_end_where_they_say()
    {
        var limits = new UnicycleLimits(4, 10, 1);
        for (int round = 0; round < 300; round++)
        {
            var (from, to, turn) = (AnyPose(), AnyPose(), new Steering(Between(1, 10), _random.Next(2) == 0 ? 1 : -1));
            Pose joined = Manoeuvres.Join(from, to, 4, limits).Aggregate(from, (pose, leg) => pose.After(leg.Steering, leg.DurationS));
            Assert.Equal(0, (joined.PositionM - to.PositionM).Length + (joined.Forward - to.Forward).Length, 1e-6);
            if (Manoeuvres.FacingS(from, turn, to.PositionM) is { } facingS)
            {
                Assert.Equal(0, Manoeuvres.BearingRad(from.After(turn, facingS), to.PositionM), 1e-6);
            }

            double passS = Between(2, 4);
            var disc = new Disc(from.After(turn, passS).PositionM + Point(0.3), 0.5);
            double entryS = Manoeuvres.EntryS(from, turn, disc);
            Assert.InRange(entryS, 0, passS);
            Assert.Equal(0.5, (from.After(turn, entryS).PositionM - disc.CentreM).Length, 1e-6);
        }
    }

    [Fact]
    public void A_linear_program_does_as_well_as_every_point_of_a_fine_grid()
    {
        static double Dot(double[] a, double[] b) => (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);
        double[] Vector() => [Between(-1, 1), Between(-1, 1), Between(-1, 1)];
        double[][] grid = [.. Enumerable.Range(0, 11 * 11 * 11).Select(i => new[] { i % 11 / 10.0, i / 11 % 11 / 10.0, i / 121 / 10.0 })];
        for (int round = 0; round < 200; round++)
        {
            double[] cost = Vector(), inside = grid[_random.Next(grid.Length)];
            double[][] rows = [Vector(), Vector(), Vector(), Vector(), Vector()];
            double[] least = [.. rows.Select(row => Dot(row, inside) - Between(0, 0.3))];
            bool Feasible(double[] point) => rows.Zip(least).All(row => Dot(row.First, point) >= row.Second - 1e-8);

            double[] best = LinearProgram.Solve(cost, [1, 1, 1], [.. rows.Select(row => row.ToArray())], least);

            Assert.True(Feasible(best));
            Assert.True(Dot(cost, best) <= grid.Where(Feasible).Min(point => Dot(cost, point)) + 1e-8);
        }
    }
}
