using SafePath.Core.Files;

namespace SafePath.Sitl.Harness;

/// <summary>Where one run's logs go.</summary>
/// <param name="Files">Holds logs back until the report is written. PX4's bypass it, as they explain a flight that broke off.</param>
internal sealed record RunLogs(string Folder, FileBatch Files)
{
    public string FolderOf(int vehicleId) => Path.Combine(Folder, $"vehicle-{vehicleId}");

    public void AddTlog(int vehicleId, Action<Stream> write) => Files.Add(Path.Combine(FolderOf(vehicleId), "flight.tlog"), write);
}
