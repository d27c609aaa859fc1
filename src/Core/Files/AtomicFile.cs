using System.Text;

namespace SafePath.Core.Files;

/// <summary>Writes a file so that a reader, or a power cut, finds either the old content or the new.</summary>
public static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        // Not built on the file's own name, which may already be as long as a name can be.
        string temporary = Path.Join(Path.GetDirectoryName(path), $"safepath-{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            string reason = Directory.Exists(path) ? "it is a folder" : error.Message.Replace(temporary, path, StringComparison.Ordinal);
            throw new InputException($"{path}: cannot be written: {reason}", error);
        }
    }
}
