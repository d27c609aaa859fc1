using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SafePath.Core.Files;

/// <summary>
/// Files that belong together. Each is written in full under a temporary name, and none replaces anything before
/// <see cref="Commit"/>. A batch that is disposed of without that leaves nothing behind.
/// </summary>
internal sealed class FileBatch(CancellationToken cancellation = default) : IDisposable
{
    private readonly List<Entry> _files = [];
    private readonly HashSet<string> _folders = [];
    private readonly List<string> _madeFolders = [];

    public void Add(string path, byte[] content) => Add(path, stream => stream.Write(content));

    public void Add(string path, Action<Stream> write)
    {
        cancellation.ThrowIfCancellationRequested();
        Writing(path, () =>
        {
            string target = Resolve(path), temporary = TemporaryFiles.NewPath(Enter(Path.GetDirectoryName(target) ?? target));
            _files.Add(new Entry(path, target, temporary));
            using var stream = new FileStream(temporary, FileMode.CreateNew);
            write(stream);
            stream.Flush(flushToDisk: true);
        });
    }

    /// <summary>
    /// Once begun, this is not cancelled. Of several files, the old ones all go before a new one comes, and the last added goes first
    /// and comes last. So even a kill or a power cut never leaves old beside new, and if the last is there, so are all.
    /// </summary>
    /// <param name="obsolete">Other files to remove with the old ones.</param>
    public void Commit(params IEnumerable<string> obsolete)
    {
        cancellation.ThrowIfCancellationRequested();
        if (_files is [_, .., var last])
        {
            List<Entry> others = _files[..^1];
            Change([last], file => File.Delete(file.Target));
            Change([.. others, .. obsolete.Select(path => new Entry(path, path, path))], file => File.Delete(file.Target));
            Change(others, file => File.Move(file.Temporary, file.Target, overwrite: true));
        }

        Change([_files[^1]], file => File.Move(file.Temporary, file.Target, overwrite: true));
        _files.Clear();
        _madeFolders.Clear();
    }

    public void Dispose()
    {
        _files.ForEach(file => TemporaryFiles.Try(() => File.Delete(file.Temporary)));
        foreach (string folder in _madeFolders.OrderByDescending(folder => folder.Length))
        {
            TemporaryFiles.Try(() => Directory.Delete(folder));
        }
    }

    /// <summary>Renaming replaces whatever has the name, so a link is followed first and a device is refused.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        string target = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
        return file.DirectoryName == "/dev" || Path.GetDirectoryName(target) == "/dev" ? throw new IOException("it is a device")
            : Directory.Exists(target) ? throw new IOException("it is a folder")
            : target;
    }

    /// <summary>On Unix a rename lasts through a power cut only once its folder is flushed, and .NET opens no folder.</summary>
    private static void Flush(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(folder + '\0'), flags: 0) is >= 0 and var descriptor)
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            TemporaryFiles.Try(() => RandomAccess.FlushToDisk(handle));
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    private void Change(List<Entry> files, Action<Entry> change)
    {
        files.ForEach(file => Writing(file.Path, () => change(file)));
        foreach (string folder in _folders)
        {
            Flush(folder);
        }
    }

    private string Enter(string folder)
    {
        if (_folders.Add(folder))
        {
            for (string? missing = folder; missing is not null && !Path.Exists(missing); missing = Path.GetDirectoryName(missing))
            {
                _madeFolders.Add(missing);
            }

            Directory.CreateDirectory(folder);
            TemporaryFiles.RemoveAbandoned(folder);
        }

        return folder;
    }

    private void Writing(string path, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = _files.Aggregate(
                error.Message, (text, file) => text.Replace(file.Temporary, file.Path, StringComparison.Ordinal));
            throw new InputException($"{path}: cannot be written: {reason}", error);
        }
    }

    /// <param name="Path">As the user named it.</param>
    private sealed record Entry(string Path, string Target, string Temporary);
}
