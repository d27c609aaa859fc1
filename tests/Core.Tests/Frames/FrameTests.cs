using SafePath.Core.Frames;

namespace SafePath.Core.Tests.Frames;

public class FrameTests
{
    /// <summary>The lengths of one degree on WGS84, as tabulated to the metre.</summary>
    [Theory]
    [InlineData(0, 110_574, 111_319)]
    [InlineData(30, 110_852, 96_486)]
    [InlineData(45, 111_132, 78_847)]
    [InlineData(-60, 111_412, 55_800)]
    [InlineData(75, 111_618, 28_902)]
    public void A_degree_has_its_WGS84_length(double latDeg, double northM, double eastM)
    {
        var frame = new ScenarioFrame(new GeoPoint(latDeg, 10, 0));

        Assert.Equal(northM, 1e4 * frame.ToEnu(new GeoPoint(latDeg + 1e-4, 10, 0)).North, 1.0);
        Assert.Equal(eastM, 1e4 * frame.ToEnu(new GeoPoint(latDeg, 10 + 1e-4, 0)).East, 1.0);
    }

    [Fact]
    public void Distances_are_those_at_the_height_of_the_origin_and_up_is_altitude()
    {
        Enu positionM = new ScenarioFrame(new GeoPoint(0, 0, 4000)).ToEnu(new GeoPoint(0, 0.01, 4025));

        Assert.Equal((6378137 + 4000) * Math.Sin(0.01 * Math.PI / 180), positionM.East, 1e-6);
        Assert.Equal(25, positionM.Up, 1e-9);
    }

    [Fact]
    public void The_autopilot_measures_great_circles_on_its_sphere()
    {
        var frame = new AutopilotFrame(new GeoPoint(0, 0, 100));
        Ned northM = frame.ToNed(new GeoPoint(1, 0, 130)), westM = frame.ToNed(new GeoPoint(0, -90, 100));

        Assert.Equal(111_194.927, northM.North, 1e-3);
        Assert.Equal((0, -30), (northM.East, northM.Down));
        Assert.Equal(-6371000 * Math.PI / 2, westM.East, 1e-6);
    }

    [Fact]
    public void A_kilometre_of_the_scenario_is_not_a_kilometre_of_the_autopilot()
    {
        static Ned Convert(GeoPoint origin, Enu positionM) => new AutopilotFrame(origin).ToNed(new ScenarioFrame(origin).ToGeo(positionM));

        Assert.Equal(-2.9, Convert(new GeoPoint(47, 8, 0), new Enu(1000, 0)).East - 1000, 0.05);
        Assert.Equal(5.6, Convert(new GeoPoint(0, 8, 0), new Enu(0, 1000)).North - 1000, 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Both_frames_cross_the_antimeridian(int side)
    {
        GeoPoint origin = new(0, side * 179.999, 0), beyond = new(0, side * -179.999, 0);
        var (scenario, autopilot) = (new ScenarioFrame(origin), new AutopilotFrame(origin));

        Assert.Equal(side * 222.639, scenario.ToEnu(beyond).East, 1e-3);
        Assert.Equal(side * 222.390, autopilot.ToNed(beyond).East, 1e-3);
        Assert.Equal(beyond.LonDeg, scenario.ToGeo(scenario.ToEnu(beyond)).LonDeg, 1e-10);
        Assert.Equal(beyond.LonDeg, autopilot.ToGeo(autopilot.ToNed(beyond)).LonDeg, 1e-10);
    }

    [Fact]
    public void Round_trips_lose_less_than_a_micrometre_wherever_a_scenario_may_lie()
    {
        var random = new Random(1);
        double Any(double size) => size * Math.Clamp((2.4 * random.NextDouble()) - 1.2, -1, 1);
        for (int run = 0; run < 2000; run++)
        {
            var origin = new GeoPoint(Any(85), Any(180), 4000 + Any(4500));
            var (scenario, autopilot) = (new ScenarioFrame(origin), new AutopilotFrame(origin));
            Enu positionM = run % 100 == 0 ? default : new Enu(Any(50_000), Any(50_000), Any(1000));
            Ned backM = autopilot.ToNed(autopilot.ToGeo(new Ned(positionM.North, positionM.East, -positionM.Up)));

            Assert.InRange((scenario.ToEnu(scenario.ToGeo(positionM)) - positionM).Length, 0, 1e-6);
            Assert.InRange((new Enu(backM.East, backM.North, -backM.Down) - positionM).Length, 0, 1e-6);
        }
    }
}
