using System.Globalization;
using SafePath.Core;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Harness;

/// <summary>The scratch folder of a real safepath-onboard process: its trusted keys and its state.</summary>
internal sealed class ServiceFolder(string path)
{
    /// <summary>One for each run of the service.</summary>
    public string[] Tlogs => Directory.Exists(Path.Combine(State, "logs"))
        ? [.. Directory.GetFiles(Path.Combine(State, "logs")).Order(StringComparer.Ordinal)]
        : [];

    public FolderStore Store => new(State);

    private string State => Path.Combine(path, "onboard");

    private string Keys => Path.Combine(path, "trusted.pub");

    /// <summary>Why the flight cannot go on, if the process has ended.</summary>
    public static string? Ending(ChildProcess? service, int systemId) => service?.ExitCode is { } code
        ? $"The onboard service of vehicle {systemId} ended with exit code {code}. {service.LogPath} ends:\n{service.LogTail()}"
        : null;

    public void Trust(TrustedKeys keys) => File.WriteAllLines(Keys, keys.All.Select(key => key.ToPem()));

    /// <summary>The configuration of a service that is installed on this machine is kept out of it.</summary>
    public string[] Arguments(LinkUrl link, int systemId, Controller controller, ClockSource clock) =>
    [
        "--config", "none",
        "--link", link.ToString(),
        "--system-id", systemId.ToString(CultureInfo.InvariantCulture),
        "--state", State,
        "--trusted-keys", Keys,
        "--controller", controller == Controller.Table ? "table" : "autopilot",
        "--clock", clock == ClockSource.Gps ? "gps" : "simulated",
    ];

    /// <summary>Those in the last log. Stop the service first.</summary>
    /// <exception cref="RefusalException">There is no log.</exception>
    public EstimateLog ReadEstimates(int systemId)
    {
        var estimates = new EstimateLog(systemId);
        using FileStream file = File.OpenRead(
            Tlogs.Max() ?? throw new RefusalException($"The onboard service of vehicle {systemId} wrote no log."));
        for (var reader = new TlogReader(file); reader.TryRead(out _, out Frame frame);)
        {
            estimates.Handle(frame);
        }

        return estimates;
    }

    public void CopyLogsTo(string folder)
    {
        foreach (var (index, tlog) in Tlogs.Index())
        {
            File.Copy(tlog, Path.Combine(folder, index == 0 ? "flight.tlog" : "flight-restarted.tlog"), overwrite: true);
        }
    }
}
