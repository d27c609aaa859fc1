using System.Text;

namespace SafePath.Core.Files;

/// <summary>Writes a file so that a reader, or a power cut, finds either the old content or the new.</summary>
public static class AtomicFile
{
    public static void WriteText(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        string? temporary = null;
        try
        {
            // Not built on the file's own name, which may already be as long as a name can be.
            string target = Resolve(path);
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName;
            temporary = Path.Join(folder, $"safepath-{Guid.NewGuid():N}.tmp");
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }

            string reason = Directory.Exists(path) ? "it is a folder"
                : temporary is null ? error.Message
                : error.Message.Replace(temporary, path, StringComparison.Ordinal);
            throw new InputException($"{path}: cannot be written: {reason}", error);
        }
    }

    /// <summary>Renaming replaces whatever has the name, so a link is followed first and a device is refused.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        string target = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
        return file.DirectoryName == "/dev" || Path.GetDirectoryName(target) == "/dev" ? throw new IOException("it is a device") : target;
    }
}
