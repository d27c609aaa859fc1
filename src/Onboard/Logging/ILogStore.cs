namespace SafePath.Onboard.Logging;

/// <summary>Where logs are kept. Any call may block, or throw an <see cref="IOException"/>; the flight loop makes none.</summary>
internal interface ILogStore
{
    IReadOnlyList<(string Name, long Bytes)> List();

    /// <summary>Returns once the bytes would survive a power cut. After a failure the same call can be made again.</summary>
    /// <exception cref="FileNotFoundException">What was written before <paramref name="offset"/> is gone.</exception>
    void Write(string name, long offset, ReadOnlySpan<byte> bytes);

    void Rename(string name, string newName);

    void Delete(string name);
}

internal sealed class FolderLogStore(string folder) : ILogStore
{
    public IReadOnlyList<(string Name, long Bytes)> List() =>
        [.. Directory.CreateDirectory(folder).GetFiles().Select(file => (file.Name, file.Length))];

    public void Write(string name, long offset, ReadOnlySpan<byte> bytes)
    {
        // Opened each time: a handle that is kept goes on writing to a file that has been deleted.
        Directory.CreateDirectory(folder);
        using var file = File.OpenHandle(Path.Combine(folder, name), offset == 0 ? FileMode.OpenOrCreate : FileMode.Open, FileAccess.Write);
        if (RandomAccess.GetLength(file) < offset)
        {
            throw new FileNotFoundException($"{name} was cut short.");
        }

        RandomAccess.Write(file, bytes, offset);
        RandomAccess.FlushToDisk(file);
    }

    public void Rename(string name, string newName) => File.Move(Path.Combine(folder, name), Path.Combine(folder, newName));

    public void Delete(string name) => File.Delete(Path.Combine(folder, name));
}
