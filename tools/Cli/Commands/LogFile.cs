using SafePath.Core;

namespace SafePath.Cli.Commands;

internal static class LogFile
{
    /// <summary>Logs can be large, and the service may still be writing, so they are read as streams and not locked.</summary>
    public static FileStream Open(string path) => File.Exists(path)
        ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        : throw new InputException(Directory.Exists(path) ? $"{path}: is a folder; name a file." : $"{path}: no such file.");
}
