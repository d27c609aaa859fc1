using System.IO.Compression;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>
/// The stored form of a multicopter's table. The value is even in the state, so the body holds only the first half of the grid.
/// </summary>
internal static class MulticopterTableFile
{
    private const int MaxNodes = 257;

    public static byte[] Encode(MulticopterProfile profile, LawSettings settings, ValueGrid grid)
    {
        var header = new JsonObject
        {
            ["profile"] = ProfileFile.Write(profile),
            ["boundM"] = settings.BoundM,
            ["levelM"] = settings.LevelM,
            ["smoothLevelM"] = settings.SmoothLevelM,
            ["positionGainPerS2"] = settings.PositionGainPerS2,
            ["velocityGainPerS"] = settings.VelocityGainPerS,
            ["accelGain"] = settings.AccelGain,
            ["observerS"] = settings.ObserverS,
            ["positionM"] = grid.Extent.PositionM,
            ["velocityMps"] = grid.Extent.VelocityMps,
            ["accelMps2"] = grid.Extent.AccelMps2,
            ["positionNodes"] = grid.Nodes.Position,
            ["velocityNodes"] = grid.Nodes.Velocity,
            ["accelNodes"] = grid.Nodes.Accel,
            ["metresPerCount"] = grid.MetresPerCount,
        };
        return SealedFile.Table.Seal(header, Pack(grid.Counts, grid.Nodes.Position));
    }

    public static TrackingLaw Decode(MulticopterProfile profile, JsonFields json, byte[] body, string source)
    {
        double Positive(string key) => json[key].Number(1e-9, 1e6);
        int Nodes(string key) => json[key].Integer(4, MaxNodes);
        var settings = new LawSettings(
            Positive("boundM"),
            Positive("levelM"),
            json["smoothLevelM"].Number(0, Positive("levelM")),
            Positive("positionGainPerS2"),
            Positive("velocityGainPerS"),
            json["accelGain"].Number(-1, 1e6),
            Positive("observerS"));
        (int Position, int Velocity, int Accel) nodes = (Nodes("positionNodes"), Nodes("velocityNodes"), Nodes("accelNodes"));
        var grid = new ValueGrid(
            new ErrorState(Positive("positionM"), Positive("velocityMps"), Positive("accelMps2")),
            nodes,
            Positive("metresPerCount"),
            Unpack(body, nodes.Position * nodes.Velocity * nodes.Accel, nodes.Position, source));
        return new TrackingLaw(new ErrorBudget(profile), settings, grid);
    }

    /// <summary>Continues the plane through three earlier neighbours. What it misses is small, and so compresses well.</summary>
    private static int Predict(ReadOnlySpan<ushort> counts, int index, int rowLength) =>
        index > rowLength ? counts[index - 1] + counts[index - rowLength] - counts[index - rowLength - 1] : 0;

    private static byte[] Pack(ReadOnlySpan<ushort> counts, int rowLength)
    {
        int half = (counts.Length + 1) / 2;
        byte[] planes = new byte[2 * half];
        for (int i = 0; i < half; i++)
        {
            int miss = unchecked((short)(counts[i] - Predict(counts, i, rowLength)));
            int zigzag = (miss << 1) ^ (miss >> 15);
            (planes[i], planes[half + i]) = (unchecked((byte)zigzag), unchecked((byte)(zigzag >> 8)));
        }

        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(planes.Length)];
        return BrotliEncoder.TryCompress(planes, packed, out int length, quality: 10, window: 22)
            ? packed[..length]
            : throw new InvalidOperationException("The compressed table outgrew its stated maximum.");
    }

    private static ushort[] Unpack(byte[] body, int length, int rowLength, string source)
    {
        int half = (length + 1) / 2;
        byte[] planes = new byte[2 * half];
        if (!BrotliDecoder.TryDecompress(body, planes, out int written) || written != planes.Length)
        {
            throw new InputException($"{source}: the tracking table is corrupt: its values do not fill its grid. Compute it again.");
        }

        ushort[] counts = new ushort[length];
        for (int i = 0; i < half; i++)
        {
            int zigzag = planes[i] | (planes[half + i] << 8);
            counts[length - 1 - i] = counts[i] = unchecked((ushort)(Predict(counts, i, rowLength) + ((zigzag >> 1) ^ -(zigzag & 1))));
        }

        return counts;
    }
}
