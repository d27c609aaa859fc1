using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Unicycles;

/// <summary>A unicycle's table.</summary>
public sealed class UnicycleTable : TrackingTable
{
    /// <summary>Several times what any table needs. It keeps a small file from asking for more memory than a vehicle has.</summary>
    private const int MostNodes = 2_000_000;

    private UnicycleTable(byte[] file, UnicycleLaw law)
        : base(file, law.Budget.Profile) => Law = law;

    public new UnicycleProfile Profile => Law.Budget.Profile;

    public override double BoundM => Law.Settings.BoundM;

    /// <summary>Up to this far from the origin, the bound covers positions that were rounded to single precision.</summary>
    public double SinglePrecisionRangeM => Law.Budget.RoundingM * (1 << 24);

    internal UnicycleLaw Law { get; }

    /// <summary>Goes through the file form, so that what is verified is what is stored.</summary>
    internal static UnicycleTable Create(UnicycleProfile profile, UnicycleLawSettings settings, PoseErrorGrid grid)
    {
        var (ahead, angle, left) = grid.Nodes;
        var header = new JsonObject
        {
            ["profile"] = ProfileFile.Write(profile),
            ["boundM"] = settings.BoundM,
            ["levelM"] = settings.LevelM,
            ["smoothLevelM"] = settings.SmoothLevelM,
            ["gainPerS"] = settings.GainPerS,
            ["aimM"] = settings.AimM,
            ["aheadM"] = grid.Extent.AheadM,
            ["leftM"] = grid.Extent.LeftM,
            ["angleRad"] = grid.Extent.AngleRad,
            ["aheadNodes"] = ahead,
            ["leftNodes"] = left,
            ["angleNodes"] = angle,
            ["metresPerCount"] = grid.MetresPerCount,
        };
        byte[] body = CountPacking.Pack(grid.Counts, left * angle, left);
        return (UnicycleTable)Decode(SealedFile.Table.Seal(header, body), "the new table");
    }

    internal static UnicycleTable Read(byte[] file, UnicycleProfile profile, JsonFields json, byte[] body, string source)
    {
        double Positive(string key) => json[key].Number(1e-18, 1e9);
        int Nodes(string key) => json[key].Integer(4, CountPacking.MaxNodes);
        var settings = new UnicycleLawSettings(
            Positive("boundM"),
            Positive("levelM"),
            json["smoothLevelM"].Number(0, Positive("levelM")),
            Positive("gainPerS"),
            Positive("aimM"));
        var (left, angle, ahead) = (Nodes("leftNodes"), Nodes("angleNodes"), Nodes("aheadNodes"));
        if (ahead * angle * left > MostNodes)
        {
            throw new InputException(
                $"{source}: the tracking table's grid has {ahead * angle * left} nodes, and at most {MostNodes} are loaded. " +
                "Compute it again.");
        }

        var grid = new PoseErrorGrid(
            new PoseError(Positive("aheadM"), Positive("leftM"), json["angleRad"].Number(1e-18, Math.PI)),
            (ahead, angle, left),
            Positive("metresPerCount"),
            CountPacking.Unpack(body, ahead, left * angle, left, source));
        return new UnicycleTable(file, new UnicycleLaw(new UnicycleBudget(profile), settings, grid));
    }
}
