using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Core.Tracking;

/// <summary>The error-bound set and tracking law of one profile, exactly as stored. The same table serves both horizontal axes.</summary>
public sealed class TrackingTable
{
    private readonly byte[] _file;

    private TrackingTable(byte[] file, string source)
    {
        _file = file;
        (Profile, Law) = TableFile.Decode(file, source);
        Id = SealedFile.IdOf(file);
    }

    /// <summary>32 hex digits of the file's checksum.</summary>
    public string Id { get; }

    /// <summary>The assumptions under which the bound holds.</summary>
    public MulticopterProfile Profile { get; }

    /// <summary>The horizontal radius, both axes together, within which the position estimate follows the reference.</summary>
    public double BoundM => Law.Settings.BoundM;

    public ReadOnlyMemory<byte> Bytes => _file;

    internal TrackingLaw Law { get; }

    public static TrackingTable Load(string path) => new(InputFile.ReadBytes(path), path);

    /// <param name="source">The file's name, for errors.</param>
    public static TrackingTable Decode(ReadOnlySpan<byte> file, string source) => new(file.ToArray(), source);

    public void Save(string path) => AtomicFile.Write(path, _file);

    /// <summary>Goes through the file form, so that what is verified is what is stored.</summary>
    internal static TrackingTable Create(MulticopterProfile profile, LawSettings settings, ValueGrid grid) =>
        new(TableFile.Encode(profile, settings, grid), "the new table");
}
