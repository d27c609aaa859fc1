using SafePath.Core.Files;
using SafePath.Mavlink;
using static System.FormattableString;

namespace SafePath.Ground.Setup;

/// <summary>Saves the values that are about to be replaced as a QGroundControl parameter file, with which that can put them back.</summary>
internal static class ParameterBackup
{
    /// <summary>Gives the file's path. No earlier file is replaced: it may hold the only copy of older values.</summary>
    public static string Save(string folder, VehicleSetup vehicle, DateTimeOffset now)
    {
        string stem = Path.GetFullPath(Path.Combine(folder, Invariant($"vehicle-{vehicle.Id}-{now.UtcDateTime:yyyyMMdd'T'HHmmss'Z'}")));
        string path = $"{stem}.params";
        for (int copy = 2; Path.Exists(path); copy++)
        {
            path = $"{stem}-{copy}.params";
        }

        string[] lines =
        [
            $"# Vehicle {vehicle.Id}: the values that safepath setup replaced, format 1",
            "# Columns: system, component, name, value, type",
            .. vehicle.Changes.Select(change => $"{vehicle.Id}\t1\t{change.Name}\t{Exact(change.Old)}\t{(int)change.Old.Type}"),
        ];
        AtomicFile.WriteText(path, string.Join('\n', lines) + "\n");
        return path;
    }

    private static string Exact(ParameterValue value) =>
        value.Type == ParameterType.Real32 ? Invariant($"{(float)value.Number:R}") : value.ToString();
}
