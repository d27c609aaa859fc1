using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace SafePath.Core.Files;

/// <summary>
/// The envelope of tables and plans: magic, format version, two lengths, a JSON header, a binary body, and the SHA-256 of all that.
/// </summary>
internal sealed class SealedFile
{
    private const int MagicBytes = 8;
    private const int PreambleBytes = MagicBytes + 12;

    private readonly byte[] _magic;
    private readonly string _kind;
    private readonly string[][] _keys;

    internal SealedFile(string magic, string kind, string[][] keys) =>
        (_magic, _kind, _keys) = (Encoding.ASCII.GetBytes(magic), kind, keys);

    public static SealedFile Table { get; } = new("SPTABLE\n", "tracking table", HeaderKeys.Table);

    public static SealedFile Plan { get; } = new("SPFPLAN\n", "flight plan", HeaderKeys.Plan);

    public static SealedFile Record { get; } = new("SPFLREC\n", "flight record", HeaderKeys.Record);

    /// <summary>A file's identity: the start of its checksum, as 32 hex digits.</summary>
    public static string IdOf(ReadOnlySpan<byte> file) => Convert.ToHexStringLower(file[^SHA256.HashSizeInBytes..][..16]);

    /// <summary>Stamps the lowest version that has all the header's keys, so that older services take what they can fly.</summary>
    public byte[] Seal(JsonObject header, ReadOnlySpan<byte> body)
    {
        uint version = header.Select(member => VersionOf(member.Key)
            ?? throw new ArgumentException($"No format version of a {_kind} has the key \"{member.Key}\".", nameof(header)))
            .DefaultIfEmpty(1u).Max();
        byte[] json = Encoding.UTF8.GetBytes(header.ToJsonString());
        byte[] file = [.. _magic, .. new byte[PreambleBytes - MagicBytes], .. json, .. body, .. new byte[SHA256.HashSizeInBytes]];
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(MagicBytes), version);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(MagicBytes + 4), json.Length);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(MagicBytes + 8), body.Length);
        SHA256.HashData(file.AsSpan(..^SHA256.HashSizeInBytes), file.AsSpan(^SHA256.HashSizeInBytes..));
        return file;
    }

    public (JsonFields Header, byte[] Body) Open(ReadOnlySpan<byte> file, string source)
    {
        RequireKind(file, source);
        if (file.Length < PreambleBytes + SHA256.HashSizeInBytes)
        {
            throw Error(source, $"is truncated: only {file.Length} bytes. Copy it again.");
        }

        long headerBytes = BinaryPrimitives.ReadUInt32LittleEndian(file[(MagicBytes + 4)..]);
        long bodyBytes = BinaryPrimitives.ReadUInt32LittleEndian(file[(MagicBytes + 8)..]);
        long expectedBytes = PreambleBytes + headerBytes + bodyBytes + SHA256.HashSizeInBytes;
        if (file.Length < expectedBytes)
        {
            throw Error(source, $"is truncated: {file.Length} of {expectedBytes} bytes. Copy it again.");
        }

        if (file.Length > expectedBytes
            || !SHA256.HashData(file[..^SHA256.HashSizeInBytes]).AsSpan().SequenceEqual(file[^SHA256.HashSizeInBytes..]))
        {
            throw Error(source, "is corrupt: its checksum does not match. Copy it again.");
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(file[MagicBytes..]);
        if (version == 0 || version > _keys.Length)
        {
            throw Error(source, $"has format version {version}, and this SafePath reads up to {_keys.Length}. Upgrade SafePath.");
        }

        ReadOnlySpan<byte> content = file[PreambleBytes..^SHA256.HashSizeInBytes];
        var header = JsonFields.Parse(Encoding.UTF8.GetString(content[..(int)headerBytes]), source);
        foreach (var (key, _) in header.Members())
        {
            if (!(VersionOf(key) <= version))
            {
                throw Error(source, $"has the key \"{Spelling.Excerpt(key)}\", which format version {version} lacks. Upgrade SafePath.");
            }
        }

        return (header, content[(int)headerBytes..].ToArray());
    }

    private uint? VersionOf(string key) => Array.FindIndex(_keys, keys => keys.Contains(key)) is >= 0 and var at ? (uint)at + 1 : null;

    private void RequireKind(ReadOnlySpan<byte> file, string source)
    {
        if (file.StartsWith(_magic) || _magic.AsSpan().StartsWith(file))
        {
            return;
        }

        SealedFile other = this == Table ? Plan : Table;
        throw new InputException(file.StartsWith(other._magic)
            ? $"{source}: is a {other._kind}, not a {_kind}."
            : $"{source}: is not a SafePath {_kind}, or its first bytes are corrupt.");
    }

    private InputException Error(string source, string message) => new($"{source}: the {_kind} {message}");
}
