using System.Security.Cryptography;

namespace SafePath.Testing;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("safepath-test-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Every file and folder below, each file with its checksum.</summary>
    public string[] Contents() =>
    [
        .. Directory.GetFileSystemEntries(Root, "*", SearchOption.AllDirectories).Order().Select(path =>
            $"{Path.GetRelativePath(Root, path)} "
            + (File.Exists(path) ? Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path))) : null)),
    ];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
