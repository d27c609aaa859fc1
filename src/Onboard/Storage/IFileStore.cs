using SafePath.Core.Files;

namespace SafePath.Onboard.Storage;

/// <summary>Named files that outlive the service. Names come from the service, never from a client.</summary>
internal interface IFileStore
{
    IReadOnlyList<string> Names { get; }

    byte[]? Read(string name);

    /// <summary>All or nothing.</summary>
    void Write(string name, byte[] content);

    void Delete(string name);
}

internal sealed class FolderStore(string folder) : IFileStore
{
    public IReadOnlyList<string> Names => [.. new DirectoryInfo(folder).GetFiles().Select(file => file.Name)];

    public byte[]? Read(string name) => File.Exists(Path.Combine(folder, name)) ? File.ReadAllBytes(Path.Combine(folder, name)) : null;

    public void Write(string name, byte[] content) => AtomicFile.Write(Path.Combine(folder, name), content);

    public void Delete(string name) => File.Delete(Path.Combine(folder, name));
}

/// <summary>For simulated flights, which leave nothing behind.</summary>
internal sealed class MemoryStore : IFileStore
{
    private readonly Dictionary<string, byte[]> _files = [];

    public IReadOnlyList<string> Names => [.. _files.Keys];

    public byte[]? Read(string name) => _files.GetValueOrDefault(name);

    public void Write(string name, byte[] content) => _files[name] = content;

    public void Delete(string name) => _files.Remove(name);
}
