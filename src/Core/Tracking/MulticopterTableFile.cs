using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>
/// The stored form of a multicopter's table. The value is even in the state, so the body holds only the first half of the grid.
/// </summary>
internal static class MulticopterTableFile
{
    public static byte[] Encode(MulticopterProfile profile, LawSettings settings, ValueGrid grid)
    {
        var header = new JsonObject
        {
            ["profile"] = ProfileFile.Write(profile),
            ["boundM"] = settings.BoundM,
            ["levelM"] = settings.LevelM,
            ["smoothLevelM"] = settings.SmoothLevelM,
            ["firmLevelM"] = settings.FirmLevelM,
            ["smoothGains"] = Write(settings.Smooth),
            ["firmGains"] = Write(settings.Firm),
            ["positionM"] = grid.Extent.PositionM,
            ["velocityMps"] = grid.Extent.VelocityMps,
            ["accelMps2"] = grid.Extent.AccelMps2,
            ["positionNodes"] = grid.Nodes.Position,
            ["velocityNodes"] = grid.Nodes.Velocity,
            ["accelNodes"] = grid.Nodes.Accel,
            ["metresPerCount"] = grid.MetresPerCount,
        };
        return SealedFile.Table.Seal(header, CountPacking.Pack(grid.Counts, grid.Counts.Length, grid.Nodes.Position));
    }

    public static TrackingLaw Decode(MulticopterProfile profile, JsonFields json, byte[] body, string source)
    {
        double Positive(string key) => json[key].Number(1e-9, 1e6);
        int Nodes(string key) => json[key].Integer(4, CountPacking.MaxNodes);
        var settings = new LawSettings(
            Positive("boundM"),
            Positive("levelM"),
            json["smoothLevelM"].Number(1e-9, Positive("levelM")),
            json["firmLevelM"].Number(Positive("smoothLevelM"), Positive("levelM")),
            ReadGains(json["smoothGains"]),
            ReadGains(json["firmGains"]));
        (int Position, int Velocity, int Accel) nodes = (Nodes("positionNodes"), Nodes("velocityNodes"), Nodes("accelNodes"));
        var grid = new ValueGrid(
            new ErrorState(Positive("positionM"), Positive("velocityMps"), Positive("accelMps2")),
            nodes,
            Positive("metresPerCount"),
            CountPacking.Unpack(body, 1, nodes.Position * nodes.Velocity * nodes.Accel, nodes.Position, source));
        return new TrackingLaw(new ErrorBudget(profile), settings, grid);
    }

    private static JsonObject Write(Gains gains) =>
        new() { ["positionPerS2"] = gains.PositionPerS2, ["velocityPerS"] = gains.VelocityPerS, ["accel"] = gains.Accel };

    private static Gains ReadGains(JsonFields json)
    {
        json.AllowOnly("positionPerS2", "velocityPerS", "accel");
        return new(json["positionPerS2"].Number(1e-9, 1e6), json["velocityPerS"].Number(1e-9, 1e6), json["accel"].Number(0, 1e6));
    }
}
