using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Core.Tracking;

/// <summary>The error-bound set and tracking law of one profile, exactly as stored.</summary>
public abstract class TrackingTable
{
    private readonly byte[] _file;

    private protected TrackingTable(byte[] file, VehicleProfile profile) => (_file, Profile, Id) = (file, profile, SealedFile.IdOf(file));

    /// <summary>32 hex digits of the file's checksum.</summary>
    public string Id { get; }

    /// <summary>The assumptions under which the bound holds.</summary>
    public VehicleProfile Profile { get; }

    /// <summary>The horizontal radius within which the position estimate follows the reference.</summary>
    public abstract double BoundM { get; }

    public ReadOnlyMemory<byte> Bytes => _file;

    public static TrackingTable Load(string path) => Decode(InputFile.ReadBytes(path), path);

    /// <param name="source">The file's name, for errors.</param>
    public static TrackingTable Decode(ReadOnlySpan<byte> file, string source)
    {
        var (json, body) = SealedFile.Table.Open(file, source);
        return ProfileFile.Read(json["profile"]) switch
        {
            UnicycleProfile profile => UnicycleTable.Read(file.ToArray(), profile, json, body, source),
            var profile => new MulticopterTable(
                file.ToArray(), MulticopterTableFile.Decode((MulticopterProfile)profile, json, body, source)),
        };
    }

    public void Save(string path) => AtomicFile.Write(path, _file);

    internal static string ModelOf(ReadOnlySpan<byte> file, string source) =>
        SealedFile.Table.Open(file, source).Header["profile"]["model"].Text();
}
