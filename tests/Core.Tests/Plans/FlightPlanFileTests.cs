using System.Security.Cryptography;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Tests.Files;
using SafePath.Core.Tracking;

namespace SafePath.Core.Tests.Plans;

public class FlightPlanFileTests
{
    private static readonly PlannedMulticopter Vehicle = (PlannedMulticopter)SamplePlans.Fleet(1).Vehicles[0];
    private static readonly byte[] Stored = FlightPlanFile.Encode(Vehicle.Plan);
    private static readonly int BodyStart = 20 + BitConverter.ToInt32(Stored, 12);

    [Fact]
    public void A_plan_reads_back_to_the_last_bit()
    {
        var plan = (MulticopterPlan)FlightPlanFile.Decode(Stored, "v.spplan");

        Assert.Equal(Vehicle.Plan, plan with { Trajectory = Vehicle.Plan.Trajectory });
        Assert.Equal(Vehicle.Plan.Trajectory.Knots, plan.Trajectory.Knots);
        Assert.Equal(Vehicle.Plan.Trajectory.StartM, plan.Trajectory.StartM);
        Assert.Equal(Stored, FlightPlanFile.Encode(plan));
    }

    [Fact]
    public void The_bytes_are_laid_out_as_documented()
    {
        // The sample hands over above 2 m, which is version 2.
        Assert.Equal("SPFPLAN\n\u0002\0\0\0"u8.ToArray(), Stored[..12]);
        Assert.Equal(5 * 32, BitConverter.ToInt32(Stored, 16));
        Assert.Equal([-40, 0.4, -0.3, 0.1], Enumerable.Range(4, 4).Select(i => BitConverter.ToDouble(Stored, BodyStart + (8 * i))));
        Assert.Equal(SHA256.HashData(Stored.AsSpan(..^32)), Stored[^32..]);
        Assert.Equal(Convert.ToHexStringLower(Stored[^32..^16]), FlightPlanFile.IdOf(Stored));
    }

    [Fact]
    public void Every_truncation_is_refused_as_one() =>
        Assert.All(
            Enumerable.Range(0, Stored.Length),
            length => Assert.Contains("the flight plan is truncated", Refused(Stored[..length])));

    [Fact]
    public void Every_flipped_bit_is_refused()
    {
        for (int bit = 0; bit < 8 * Stored.Length; bit++)
        {
            byte[] file = [.. Stored];
            file[bit / 8] ^= (byte)(1 << (bit % 8));

            // A length that has grown cannot be told from a file that has shrunk.
            Assert.Matches(bit / 8 is >= 12 and < 20 ? "corrupt|truncated" : "corrupt", Refused(file));
        }
    }

    [Fact]
    public void Extra_bytes_are_refused() => Assert.Contains("corrupt", Refused([.. Stored, 0]));

    [Fact]
    public void A_newer_format_asks_for_an_upgrade()
    {
        byte[] content = Stored[..^32];
        content[8] = 3;

        Assert.Contains(
            "has format version 3, and this SafePath reads up to 2. Upgrade",
            Refused([.. content, .. SHA256.HashData(content)]));
    }

    [Fact]
    public void Another_kind_of_file_is_named_as_such()
    {
        Assert.Contains("is a tracking table, not a flight plan", Refused(Vehicle.Table.Bytes.ToArray()));
        Assert.Contains("is a flight plan, not a tracking table", Refusal.Of("t", () => TrackingTable.Decode(Stored, "t")));
        Assert.Contains("is not a SafePath flight plan", Refused(File.ReadAllBytes(Repository.Example("quad.profile.json"))));
    }

    [Theory]
    [InlineData("vehicleId", "0", "vehicleId: must be from 1 to 254")]
    [InlineData("tableId", "\"../../../../../../../../../table\"", "tableId: must be 32 hex digits")]
    [InlineData("tubeRadiusM", "-1", "tubeRadiusM: must be from 0")]
    [InlineData("trackFromS", "-51", "trackFromS: must be from -50 to -10")]
    [InlineData("cruiseUntilS", "-42", "cruiseUntilS: must be from -41.2")]
    [InlineData("trackUntilS", "-9", "trackUntilS: must be from -19.3 to -10")]
    public void A_sound_checksum_does_not_excuse_a_bad_header(string key, string json, string expected)
    {
        JsonObject header = Header();
        header[key] = JsonNode.Parse(json);

        Assert.Contains(expected, Refused(SealedFile.Plan.Seal(header, Stored.AsSpan(BodyStart..^32))));
    }

    [Fact]
    public void A_sound_checksum_does_not_excuse_bad_knots()
    {
        byte[] body = Stored[BodyStart..^32];
        string With(byte[] knots) => Refused(SealedFile.Plan.Seal(Header(), knots));

        Assert.Contains("its last knot is incomplete", With(body[..^1]));
        Assert.Contains("at least two knots", With([]));
        Assert.Contains("all finite", With([.. body[..^8], .. BitConverter.GetBytes(double.NaN)]));
        Assert.Contains("Knot 5 is not later", With([.. body, .. body[^32..]]));
    }

    private static JsonObject Header() => JsonNode.Parse(Stored.AsSpan(20..BodyStart)).AsObject();

    private static string Refused(byte[] file) => Refusal.Of("v.spplan", () => FlightPlanFile.Decode(file, "v.spplan"));
}
