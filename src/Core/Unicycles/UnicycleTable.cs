using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Core.Unicycles;

/// <summary>A unicycle's table.</summary>
public sealed class UnicycleTable : TrackingTable
{
    private UnicycleTable(byte[] file, UnicycleProfile profile, double boundM)
        : base(file, profile) => (Profile, BoundM) = (profile, boundM);

    public new UnicycleProfile Profile { get; }

    public override double BoundM { get; }

    internal static UnicycleTable Read(byte[] file, UnicycleProfile profile, JsonFields json, byte[] body, string source) =>
        new(file, profile, json["boundM"].Number(1e-9, 1e6));

    /// <summary>A table that claims a bound and holds no law: enough to plan and check with, and refused by verification.</summary>
    internal static UnicycleTable Unproven(UnicycleProfile profile, double boundM) => (UnicycleTable)Decode(
        SealedFile.Table.Seal(new() { ["profile"] = ProfileFile.Write(profile), ["boundM"] = boundM }, []), "the new table");
}
