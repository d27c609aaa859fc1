using System.Text;

namespace SafePath.Core.Files;

/// <summary>Writes a file so that a reader, or a power cut, finds either the old content or the new.</summary>
public static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        using var batch = new FileBatch();
        batch.Add(path, content.ToArray());
        batch.Commit();
    }
}
