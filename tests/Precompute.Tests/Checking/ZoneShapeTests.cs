using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Tests.Checking.Unicycles;
using static SafePath.Precompute.Tests.Planning.Scenes;
using Barrier = SafePath.Precompute.Planning.Barrier;

namespace SafePath.Precompute.Tests.Checking;

public class ZoneShapeTests
{
    /// <summary>At 10 m, in a tube of 2 m by ±1.5 m with a column of 4 m.</summary>
    private static readonly PlannedMulticopter Level = new Sketch(1, default, new Enu(100, 0)).Build();

    private static readonly KeepOutZone Across = Zone("z", 30, -50, 70, 50);

    [Theory]
    [InlineData(11.5, null, true)]
    [InlineData(11.49999, null, false)]
    [InlineData(null, 8.5, true)]
    [InlineData(null, 8.50001, false)]
    [InlineData(9.9, 9.90001, false)]
    public void A_tube_may_touch_a_floor_or_a_ceiling_but_not_pass_it(double? floorM, double? ceilingM, bool isClear) =>
        Assert.Equal(isClear, Found(Level, Across with { FloorM = floorM, CeilingM = ceilingM }) is null);

    [Fact]
    public void A_climb_or_descent_through_a_thin_layer_fails_though_no_wall_is_near()
    {
        static KeepOutZone Sheet(double eastM) => Zone("z", eastM - 20, -20, eastM + 20, 20) with { FloorM = 5, CeilingM = 5.001 };

        Assert.Matches("through the floor at .* up 3.5", Found(Level, Sheet(0)));
        Assert.Matches("through the ceiling at .* up 6.501", Found(Level, Sheet(100)));
        Assert.Contains("its pad at", Found(Level, Zone("z", -20, -20, 20, 20) with { CeilingM = 1 }));
    }

    [Fact]
    public void The_column_counts_near_the_ground_and_only_the_tube_above()
    {
        KeepOutZone beside = Zone("z", -20, 3, 20, 20);

        Assert.Contains("the edge is 3 m away and the radius is 4 m", Found(Level, beside with { FloorM = 3.49999 }));
        Assert.Null(Found(Level, beside with { FloorM = 3.52 }));
    }

    [Fact]
    public void A_flight_may_fill_a_hole_but_not_bulge_out_of_it()
    {
        static KeepOutZone Yard(double northM) => Zone("z", -50, -50, 150, 50) with { HolesM = [Box(-4, -4, 104, northM)] };

        Assert.Null(Found(Level, Yard(4)));
        Assert.Contains("the edge is 3.99999 m away", Found(Level, Yard(3.99999)));
    }

    [Theory]
    [InlineData(0.00001, true)]
    [InlineData(-0.00001, false)]
    public void A_bump_in_height_is_found_at_its_peak_between_knots(double spareM, bool isClear)
    {
        // After 2 s it is 1 m up and climbs at 1 m/s. A jerk of -2 m/s³ then stops it in 1 s, 2/3 m higher.
        double fromS = Level.Plan.CruiseFromS + 8;
        (double AfterS, double UpMps2)[] steps = [(0, 0), (1, 1), (2, 0), (3.5, -3), (5, 0)];
        Knot[] bump = [.. steps.Select(step => new Knot(fromS + step.AfterS, new Enu(0, 0, step.UpMps2)))];
        PlannedMulticopter bumped = Level with { Plan = Sketch.Add(Level.Plan, bump) };

        Assert.Equal(isClear, Found(bumped, Across with { FloorM = 11.5 + 1 + (2.0 / 3) + spareM }) is null);
    }

    [Fact]
    public void Paths_and_sets_are_held_to_a_zones_holes_and_heights()
    {
        var line = new Glide(1, default, Glide.Leg(1)) { HeightM = 20 };
        KeepOutZone all = Zone("z", -50, -50, 50, 50);
        foreach (PlannedUnicycle vehicle in new[] { line.Basic(), line.Tracked(), line.Fed(line.Spans(1)) })
        {
            Assert.Null(Found(vehicle, all with { FloorM = 20.00001 }));
            Assert.Null(Found(vehicle, all with { CeilingM = 19.99999 }));
            Assert.Null(Found(vehicle, all with { HolesM = [Box(-2, -2, 12, 2)] }));
            Assert.Contains("is inside", Found(vehicle, all with { FloorM = 20 }));
            Assert.Contains("is inside", Found(vehicle, all with { CeilingM = 20, HolesM = [Box(20, 20, 30, 30)] }));
            Assert.Contains("enters", Found(vehicle, all with { HolesM = [Box(-2, -2, 9, 2)] }));
        }
    }

    [Fact]
    public void A_zone_that_is_no_prism_fails()
    {
        Assert.Contains("must be above its floor", Found(Level, Across with { FloorM = 50, CeilingM = 40 }));
        Assert.Contains("must be above its floor", Found(Level, Across with { FloorM = double.NaN }));
        Assert.Contains("at least 3 corners", Found(Level, Across with { HolesM = [[new Enu(40, 0)]] }));
    }

    [Fact]
    public void The_checker_and_the_planners_own_test_agree_with_dense_sampling_of_flights_that_rise_and_fall()
    {
        var (random, verdicts) = (new Random(3), new List<bool>());
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        for (int trial = 0; trial < 200; trial++)
        {
            MulticopterPlan plan = Sketch.Wobble(
                Level.Plan, Level.Plan.CruiseFromS + Between(0, 6), Between(1, 3), new Enu(0, Between(-0.5, 0.5), Between(-0.4, 0.4)));
            double westM = Between(-30, 90), southM = Between(-30, 3), floorM = Between(0, 14), rimM = Between(1, 12);
            KeepOutZone zone = Zone("z", westM, southM, westM + 40, southM + 30) with
            {
                HolesM = [Box(westM + rimM, southM + rimM, westM + 40 - rimM, southM + 30 - rimM)],
                FloorM = floorM,
                CeilingM = floorM + Between(0.01, 3),
            };
            double GapM(double timeS)
            {
                Enu atM = plan.PositionAtM(timeS);
                double eastM = Math.Abs(atM.East - westM - 20) - 20, northM = Math.Abs(atM.North - southM - 15) - 15;
                double asideM = Math.Max(double.Hypot(Math.Max(0, eastM), Math.Max(0, northM)), -Math.Max(eastM, northM) - rimM);
                double radiusM = Math.Max(plan.RadiusAtM(timeS - 0.1), plan.RadiusAtM(timeS + 0.1));
                return Math.Max(asideM - radiusM, Math.Max(floorM - atM.Up, atM.Up - zone.CeilingM.Value) - 1.5);
            }

            double gapM = Enumerable.Range(0, (int)(plan.ArriveS / 0.005)).Min(step => GapM(0.005 * step));
            var tube = new Occupant("own", plan.Trajectory, plan.Tube)
            {
                NarrowFromS = plan.TrackFromS + 0.1,
                NarrowUntilS = plan.TrackUntilS - 0.1,
            };
            if (gapM is < -0.001 or > 0.03)
            {
                verdicts.Add(gapM > 0);
                Assert.Equal(gapM > 0, Found(Level with { Plan = plan }, zone) is null);
                Assert.Equal(gapM > 0, !tube.Meets(Barrier.AllOf(Field() with { KeepOut = [zone] })[1]));
            }
        }

        Assert.InRange(verdicts.Count(isClear => isClear), 40, verdicts.Count - 40);
    }

    private static string? Found(PlannedVehicle vehicle, KeepOutZone zone)
    {
        FleetPlan fleet = Sketch.Fleet(vehicle);
        return PlanChecker.CheckClaims(fleet with { Scenario = fleet.Scenario with { KeepOut = [zone] } })
            .Violations.SingleOrDefault(text => text.Contains("\"z\""));
    }
}
