using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>A multicopter's table. The same one serves every horizontal direction, and its bound is a radius.</summary>
public sealed class MulticopterTable : TrackingTable
{
    internal MulticopterTable(byte[] file, TrackingLaw law)
        : base(file, law.Budget.Profile) => Law = law;

    public new MulticopterProfile Profile => Law.Budget.Profile;

    public override double BoundM => Law.Settings.BoundM;

    /// <summary>The bound covers steps no longer than this.</summary>
    public double MaxStepS => Law.Budget.MaxStepS;

    /// <summary>The error is near the set's boundary once its margin is less than this.</summary>
    public double NearMarginM => 0.1 * Law.Settings.LevelM;

    /// <summary>The largest horizontal acceleration of the error, whatever the vehicle is commanded.</summary>
    public double SwerveMps2 => Law.Budget.TiltAccelMps2 + Law.Budget.FeedForwardMps2 + Law.Budget.PushMps2;

    internal TrackingLaw Law { get; }

    /// <summary>As <see cref="TrackingTable.Decode"/>, for a program that is to hold no other model's code.</summary>
    internal static MulticopterTable Read(ReadOnlySpan<byte> file, string source)
    {
        var (json, body) = SealedFile.Table.Open(file, source);
        return new(file.ToArray(), MulticopterTableFile.Decode(ProfileFile.ReadMulticopter(json["profile"]), json, body, source));
    }

    /// <summary>Goes through the file form, so that what is verified is what is stored.</summary>
    internal static MulticopterTable Create(MulticopterProfile profile, LawSettings settings, ValueGrid grid) =>
        (MulticopterTable)Decode(MulticopterTableFile.Encode(profile, settings, grid), "the new table");
}
