using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SafePath.Core.Files;

/// <summary>Names files that are being written after their process, so that those of a killed one can be told and removed.</summary>
internal static partial class TemporaryFiles
{
    /// <summary>The random part tells this process from an earlier one with the same id, as in a container or after a reboot.</summary>
    private static readonly string OwnPrefix = $"safepath-{Environment.ProcessId}-{Guid.NewGuid():N}-";

    private static long _count;

    /// <summary>Not built on the file's own name, which may already be as long as a name can be.</summary>
    public static string NewPath(string folder) => Path.Join(folder, $"{OwnPrefix}{Interlocked.Increment(ref _count)}.tmp");

    public static void RemoveAbandoned(string folder) => Try(() =>
    {
        foreach (string path in Directory.GetFiles(folder, "safepath-*.tmp").Where(path => IsAbandoned(Path.GetFileName(path))))
        {
            Try(() => File.Delete(path));
        }
    });

    /// <summary>Tidying up must neither stop a write nor hide why one failed.</summary>
    public static void Try(Action tidy)
    {
        try
        {
            tidy();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }

    private static bool IsAbandoned(string name) => Name().Match(name) is { Success: true } match
        && !name.StartsWith(OwnPrefix, StringComparison.Ordinal)
        && !IsAnotherProcess(int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture));

    private static bool IsAnotherProcess(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return id != Environment.ProcessId;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    [GeneratedRegex(@"^safepath-([0-9]{1,9})-[0-9a-f]{32}-[0-9]+\.tmp$")]
    private static partial Regex Name();
}
