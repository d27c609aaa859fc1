using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class HeightTests
{
    private static readonly MulticopterTask Across = Vehicle(1, -90, 0, 90, 0) with { HeightRangeM = new HeightRange(10, 40) };

    [Fact]
    public void With_nothing_in_the_way_a_vehicle_flies_level_at_the_lowest_height()
    {
        MulticopterPlan plan = PlanOf(Plan(Field(Across with { CruiseHeightM = 30 })));

        Assert.False(plan.Slopes);
        Assert.All(Path(plan), pointM => Assert.Equal(10, pointM.Up, 1e-6));
    }

    [Theory]
    [InlineData(FailSafeMode.Off)]
    [InlineData(FailSafeMode.Require)]
    public void A_vehicle_climbs_over_a_wall_that_closes_the_field_as_it_flies(FailSafeMode mode)
    {
        Scenario open = Field(Across) with { FailSafe = mode }, walled = open with { KeepOut = [Wall(-2, 2) with { CeilingM = 18 }] };

        MulticopterPlan plan = PlanOf(Plan(walled));

        Assert.InRange(Path(plan).Max(pointM => pointM.Up), 18 + QuadTube.HalfHeightM, 28);
        Assert.InRange(PlanOf(Plan(open)).DepartS - plan.DepartS, 0, 4);
        Assert.True(plan.Slopes);
    }

    [Fact]
    public void A_vehicle_passes_under_one_zone_and_over_the_next()
    {
        KeepOutZone[] zones = [Wall(-60, -40) with { FloorM = 14 }, Wall(0, 10) with { CeilingM = 30 }];

        Enu[] pathM = Path(PlanOf(Plan(Field(Across) with { KeepOut = zones })));

        Assert.All(pathM.Where(pointM => pointM.East is > -60 and < -40), pointM => Assert.InRange(pointM.Up, 10 - 1e-6, 11));
        Assert.All(pathM.Where(pointM => pointM.East is > 0 and < 10), pointM => Assert.InRange(pointM.Up, 33, 40 + 1e-6));
    }

    [Theory]
    [InlineData(30, 4, true)]
    [InlineData(4, 30, false)]
    public void The_warning_of_a_low_flight_follows_the_range_and_not_the_unused_cruise_height(double cruiseM, double lowM, bool warns)
    {
        MulticopterTask task = Across with
        {
            Profile = Quad with { NavigationErrorM = 8 },
            CruiseHeightM = cruiseM,
            HeightRangeM = new HeightRange(lowM, 60),
        };

        Assert.Equal(warns, PlanWarnings.Of(Field(task)).Any());
    }

    [Fact]
    public void A_wall_that_is_higher_than_the_range_is_named() => Assert.Contains(
        "every way from its pad to its goal is closed by",
        Assert.Throws<RefusalException>(() => Plan(Field(Across) with { KeepOut = [Wall(-2, 2) with { CeilingM = 38 }] })).Message);

    [Fact]
    public void A_vehicle_climbs_over_one_that_meets_it_in_a_corridor()
    {
        MulticopterTask first = Vehicle(1, -150, 0, 120, 0) with { CruiseHeightM = 12 };
        MulticopterTask second = Vehicle(2, 150, 0, -120, 0) with { CruiseHeightM = 12 };
        Scenario Corridor(MulticopterTask last) => Field(first, last) with { AreaM = Box(-160, -6, 160, 6) };

        FleetPlan level = Plan(Corridor(second)), free = Plan(Corridor(second with { HeightRangeM = new HeightRange(12, 40) }));

        Assert.InRange(PlanOf(level).DepartS - PlanOf(level, 1).DepartS, 30, 200);
        Assert.InRange(PlanOf(free).DepartS - PlanOf(free, 1).DepartS, 0, 3);
        Assert.InRange(Path(PlanOf(free, 1)).Max(pointM => pointM.Up), 20, 30);
    }

    private static KeepOutZone Wall(double west, double east) => Zone("wall", west, -200, east, 200);

    private static Enu[] Path(MulticopterPlan plan) =>
        [.. Enumerable.Range(0, 401).Select(i => plan.PositionAtM(double.Lerp(plan.CruiseFromS, plan.CruiseUntilS, i / 400.0)))];
}
