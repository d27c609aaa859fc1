using System.Numerics;
using SafePath.Core.Frames;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Physics;

namespace SafePath.Sitl.Tests.Physics;

public class SensorTests
{
    private const long NoonUs = 1_767_268_800_000_000;

    private static readonly GeoPoint Origin = new(47.4, 8.5, 1000);

    // NOAA's test values for the World Magnetic Model of 2025, in nanotesla.
    [Theory]
    [InlineData(43, 93, 65, 24300, 211, 50038)]
    [InlineData(-33, 109, 51, 21738, -2090, -52710)]
    [InlineData(-59, -8, 39, 14358, -4049, -24389)]
    [InlineData(-50, -103, 3, 19527, 10363, -31438)]
    [InlineData(14, 143, 66, 35003, -117, 7966)]
    [InlineData(0, 21, 18, 29275, 660, -14317)]
    public void The_field_is_the_World_Magnetic_Models(double latDeg, double lonDeg, double heightKm, float north, float east, float down)
    {
        Vector3 field = 1e5f * MagneticField.GaussAt(new GeoPoint(latDeg, lonDeg, 1000 * heightKm));

        Assert.InRange((field - new Vector3(north, east, down)).Length() / field.Length(), 0, 0.005);
        Assert.Equal(Math.Atan2(east, north), Math.Atan2(field.Y, field.X), double.DegreesToRadians(0.2));
    }

    [Fact]
    public void At_rest_facing_east_the_board_reads_its_weight_the_field_on_its_left_and_the_standard_atmosphere()
    {
        var board = new SensorBoard(new Quadrotor(default, 0.3, Math.PI / 2), Origin, imus: 1, new Noise(1));

        HilSensor[] all = [.. Enumerable.Range(0, 2500).Select(step => board.Read(0, 4000L * step))];

        HilSensor[] slow = [.. all.Where(each => each.Updated.HasFlag(HilFields.Barometer | HilFields.Magnetometer))];
        Vector3 earth = MagneticField.GaussAt(Origin);
        Assert.Equal(500, slow.Length);
        Assert.Equal(898.75, slow.Average(each => each.PressureHpa), 0.02);
        Assert.InRange((Mean(slow, each => each.FieldGauss) - new Vector3(earth.Y, -earth.X, earth.Z)).Length(), 0, 0.001);
        Assert.InRange((Mean(all, each => each.SpecificForceMps2) - new Vector3(0, 0, -9.80665f)).Length(), 0, 0.1);
        Assert.InRange(Mean(all, each => each.RatesRadPerS).Length(), 0, 0.003);
    }

    [Fact]
    public void Fixes_come_ten_times_a_second_and_late_and_each_is_true_of_the_UTC_that_it_names()
    {
        var body = new Quadrotor(new Enu(30, -40), 0.3);
        var feed = new GpsFeed(body, Origin, new GpsReceiver(GpsKind.Rtk, new Noise(1)));
        Dictionary<long, (Enu PositionM, Enu VelocityMps)> truth = [];
        int fixes = 0;

        for (long unixUs = NoonUs; unixUs < NoonUs + 3_100_000; unixUs += 4000)
        {
            body.Step(Vector4.One, new Enu(20, -10));
            truth[unixUs] = (body.PositionM, body.VelocityMps);
            if (feed.Step(unixUs) is { } fix)
            {
                var (positionM, velocityMps) = truth[(long)fix.TimeUs];
                Assert.Equal((NoonUs + (100_000 * fixes++), 112_000), ((long)fix.TimeUs, unixUs - (long)fix.TimeUs));
                Assert.InRange((PlaceOf(fix) - positionM).Length, 0, 0.1);
                Assert.InRange(((new Enu(fix.EastCmps, fix.NorthCmps, -fix.DownCmps) / 100) - velocityMps).Length, 0, 0.15);
            }
        }

        Assert.Equal(30, fixes);
    }

    [Fact]
    public void A_fix_states_the_receivers_accuracy_in_centimetres_hides_a_fault_and_owns_up_to_a_loss()
    {
        var receiver = new GpsReceiver(GpsKind.Standard, new Noise(1));
        var feed = new GpsFeed(new Quadrotor(default, 0.3), Origin, receiver) { FaultM = new Enu(100, 0) };
        long unixUs = NoonUs;
        HilGps Later() => Enumerable.Range(0, 100).Select(_ => feed.Step(unixUs += 4000)).ToList().Last(fix => fix is not null).Value;

        HilGps wrong = Later();
        feed.IsLost = true;

        Assert.Equal(100, PlaceOf(wrong).East, 5.0);
        Assert.Equal(100 * receiver.HorizontalAccuracyM, wrong.HorizontalAccuracyCm, 1.0);
        Assert.Equal(100 * receiver.VerticalAccuracyM, wrong.VerticalAccuracyCm, 1.0);
        Assert.Equal((GpsFix.Fix3D, GpsFix.NoFix), (wrong.FixType, Later().FixType));
    }

    private static Enu PlaceOf(HilGps fix) => new ScenarioFrame(Origin).ToEnu(new(fix.LatDegE7 / 1e7, fix.LonDegE7 / 1e7, fix.AltMm / 1e3));

    private static Vector3 Mean(HilSensor[] readings, Func<HilSensor, Vector3> part) =>
        readings.Select(part).Aggregate(Vector3.Add) / readings.Length;
}
