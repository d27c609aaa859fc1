using System.Text;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Tests.Files;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Tests.Plans;

public class PathPlanFileTests
{
    private static readonly FleetPlan Fleet = SamplePlans.MixedFleet();
    private static readonly byte[] Stored = FlightPlanFile.Encode(Fleet.Vehicles[0].Plan);
    private static readonly int BodyStart = 20 + BitConverter.ToInt32(Stored, 12);

    private static byte[] Body => Stored[BodyStart..^32];

    [Theory]
    [InlineData(0, PlanningMethod.Tracking)]
    [InlineData(1, PlanningMethod.Basic)]
    public void A_plan_reads_back_to_the_last_bit(int index, PlanningMethod method)
    {
        var written = (PathPlan)Fleet.Vehicles[index].Plan;
        var read = (PathPlan)FlightPlanFile.Decode(FlightPlanFile.Encode(written), "v.spplan");

        Assert.Equal(written, read with { Path = written.Path });
        Assert.Equal((method, written.Path.Start, written.DepartS), (read.Method, read.Path.Start, read.DepartS));
        Assert.Equal(written.Path.Legs, read.Path.Legs);
    }

    [Fact]
    public void The_body_is_each_legs_duration_speed_and_turn_rate() =>
        Assert.Equal([0.5, 0.75, -0.6, 1.0 / 3, 0.7, 0], Body.Chunk(8).Select(bytes => BitConverter.ToDouble(bytes)));

    [Theory]
    [InlineData("model", "\"blimp\"", "does not know the model \"blimp\"")]
    [InlineData("method", "\"psychic\"", "does not know that method")]
    [InlineData("vehicleId", "0", "vehicleId: must be from 1")]
    [InlineData("legs", "1", "bytes to spare")]
    [InlineData("legs", "2000000000", "legs: must be from 1 to 2")]
    [InlineData("tableId", "\"../table\"", "must be 32 hex digits")]
    [InlineData("tableId", null, "\"tableId\" is missing")]
    [InlineData("tubeRadiusM", "-1", "tubeRadiusM: must be from 0")]
    [InlineData("heightM", "-1", "heightM: must be from 0")]
    [InlineData("departS", "1e300", "departS: must be from")]
    public void A_wrong_header_is_refused_though_its_checksum_is_right(string key, string? json, string expected)
    {
        JsonObject header = Header();
        header.Remove(key);
        if (json is not null)
        {
            header[key] = JsonNode.Parse(json);
        }

        Assert.Contains(expected, Refused(SealedFile.Plan.Seal(header, Body)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, -1)]
    [InlineData(3, double.PositiveInfinity)]
    [InlineData(1, double.NaN)]
    [InlineData(5, double.NaN)]
    public void A_leg_that_takes_no_time_or_is_not_finite_is_refused(int number, double value)
    {
        byte[] body = Body;
        BitConverter.TryWriteBytes(body.AsSpan(8 * number), value);

        Assert.Contains("the flight plan is corrupt", Refused(SealedFile.Plan.Seal(Header(), body)));
    }

    [Fact]
    public void A_plan_of_many_megabytes_loads()
    {
        using var folder = new TempFolder();
        var plan = (PathPlan)Fleet.Vehicles[0].Plan;
        var path = new ArcPath(0, default, Enumerable.Repeat(new Leg(0.01, new Steering(1, 1)), 400_000));
        File.WriteAllBytes(folder["v.spplan"], FlightPlanFile.Encode(plan with { Path = path }));

        Assert.InRange(new FileInfo(folder["v.spplan"]).Length, 9e6, 10e6);
        Assert.Equal(path.End, ((PathPlan)FlightPlanFile.Load(folder["v.spplan"])).Path.End);
    }

    private static JsonObject Header() => JsonNode.Parse(Encoding.UTF8.GetString(Stored[20..BodyStart])).AsObject();

    private static string Refused(byte[] file) => Refusal.Of("v.spplan", () => FlightPlanFile.Decode(file, "v.spplan"));
}
