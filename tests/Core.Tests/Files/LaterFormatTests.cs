using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Tests.Plans;
using SafePath.Core.Tracking;

namespace SafePath.Core.Tests.Files;

/// <summary>What a later release might add to a plan or a table is refused, and never read in part.</summary>
public class LaterFormatTests
{
    private static readonly FleetPlan Fleet = SamplePlans.MixedFleet();

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void An_unknown_key_at_any_depth_and_bytes_to_spare_are_refused(int vehicle)
    {
        AssertStrict(FlightPlanFile.Encode(Fleet.Vehicles[vehicle].Plan), file => FlightPlanFile.Decode(file, "file"));
        AssertStrict(Fleet.Vehicles[vehicle].Table.Bytes.ToArray(), file => TrackingTable.Decode(file, "file"));
    }

    [Fact]
    public void A_file_gets_a_later_version_only_if_it_uses_a_later_key()
    {
        SealedFile older = new("SAMPLE!\n", "sample", [["a"]]), newer = new("SAMPLE!\n", "sample", [["a"], ["b"]]);
        byte[] plain = newer.Seal(new() { ["a"] = 1 }, []), later = newer.Seal(new() { ["a"] = 1, ["b"] = 2 }, []);

        Assert.Equal(1, older.Open(plain, "file").Header["a"].Integer(0, 9));
        Assert.Equal(2, newer.Open(later, "file").Header["b"].Integer(0, 9));
        Assert.Contains("has format version 2", Refusal.Of("file", () => older.Open(later, "file")));
        Assert.Throws<ArgumentException>(() => older.Seal(new() { ["b"] = 2 }, []));
    }

    /// <summary>The first release would ignore a key that was added to version 1, and fly the rest.</summary>
    [Fact]
    public void Version_1_has_only_the_keys_that_its_release_wrote()
    {
        string[] Written(string pattern) =>
        [
            .. Directory.GetFiles(Path.Combine(Repository.Root, "tests", "released", "cdf274c"), pattern, SearchOption.AllDirectories)
                .SelectMany(path => Header(File.ReadAllBytes(path)).Select(member => member.Key)).Distinct().Order(),
        ];

        Assert.Equal(Written("*.spplan"), HeaderKeys.Plan[0].Order());
        Assert.Equal(Written("*.sptable"), HeaderKeys.Table[0].Order());
    }

    private static void AssertStrict(byte[] file, Action<byte[]> read)
    {
        JsonObject header = Header(file);
        byte[] body = file[(20 + BitConverter.ToInt32(file, 12))..^SHA256.HashSizeInBytes];
        byte[] Sealed(byte[] bytes)
        {
            byte[] json = Encoding.UTF8.GetBytes(header.ToJsonString());
            byte[] content =
                [.. file[..12], .. BitConverter.GetBytes(json.Length), .. BitConverter.GetBytes(bytes.Length), .. json, .. bytes];
            return [.. content, .. SHA256.HashData(content)];
        }

        read(Sealed(body));
        Assert.Contains("corrupt", Refusal.Of("file", () => read(Sealed([.. body, 0]))));
        foreach (JsonObject place in Objects(header).ToList())
        {
            place["later"] = 1;
            Assert.Contains("key \"later\"", Refusal.Of("file", () => read(Sealed(body))));
            place.Remove("later");
        }
    }

    private static JsonObject Header(byte[] file) => JsonNode.Parse(file.AsSpan(20, BitConverter.ToInt32(file, 12))).AsObject();

    private static IEnumerable<JsonObject> Objects(JsonObject json) =>
        json.Select(member => member.Value).OfType<JsonObject>().SelectMany(Objects).Prepend(json);
}
