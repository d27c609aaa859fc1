using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Bounds;

/// <summary>
/// Verified tables, each named by its profile's content and by the build that verified it. So a changed profile or an upgrade never meets
/// an old table. The cache is only a short cut: whatever is wrong with it, the table is computed again.
/// </summary>
public sealed partial class TableCache(string folder)
{
    /// <summary>Those used longest ago make way.</summary>
    internal const int MostTables = 32;

    /// <summary>SAFEPATH_CACHE, or else safepath in the user's cache folder.</summary>
    public static string UsualFolder => Environment.GetEnvironmentVariable("SAFEPATH_CACHE") is { Length: > 0 } chosen ? chosen
        : Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } caches ? Path.Combine(caches, "safepath")
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache", "safepath");

    /// <exception cref="RefusalException">No bound exists, or none could be verified.</exception>
    public TrackingTable Get(VehicleProfile profile, Action<string>? progress = null, CancellationToken cancellation = default) =>
        Get(profile, () => ErrorBound.Compute(profile, progress, cancellation).Table, progress);

    internal TrackingTable Get(VehicleProfile profile, Func<TrackingTable> compute, Action<string>? progress)
    {
        string path = Path.Combine(folder, $"cached-{KeyOf(profile)}.sptable");
        if (Read(path) is { } stored && stored.Profile == profile)
        {
            progress?.Invoke("Using the cached table");
            Try(() => File.SetLastWriteTimeUtc(path, DateTime.UtcNow), progress);
            return stored;
        }

        TrackingTable table = compute();
        Try(() => Store(path, table), progress);
        return table;
    }

    private static string KeyOf(VehicleProfile profile)
    {
        Type[] solverVerifierAndLaw = [typeof(ErrorBound), typeof(TableVerifier), typeof(TrackingTable)];
        string build = string.Concat(solverVerifierAndLaw.Select(type => type.Module.ModuleVersionId));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{build}{ProfileFile.Write(profile)}")))[..32];
    }

    private static TrackingTable? Read(string path)
    {
        try
        {
            return TrackingTable.Load(path);
        }
        catch (InputException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^cached-[0-9a-f]{32}\.sptable$")]
    private static partial Regex OwnName();

    private void Try(Action write, Action<string>? progress)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            progress?.Invoke($"The table cache in {folder} cannot be written: {error.Message}");
        }
    }

    private void Store(string path, TrackingTable table)
    {
        Directory.CreateDirectory(folder);
        AtomicFile.Write(path, table.Bytes.ToArray());
        IEnumerable<FileInfo> own = new DirectoryInfo(folder).GetFiles().Where(file => OwnName().IsMatch(file.Name));
        foreach (FileInfo old in own.OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostTables))
        {
            old.Delete();
        }
    }
}
