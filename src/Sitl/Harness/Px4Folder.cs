using SafePath.Core.Plans;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Harness;

/// <summary>A new working folder for one vehicle's PX4, so that no parameter or plan is left from an earlier flight.</summary>
internal sealed class Px4Folder : IDisposable
{
    private readonly DirectoryInfo _scratch;

    public Px4Folder(PlannedMulticopter planned, SitlOptions options, RunLogs logs)
    {
        Logs = Directory.CreateDirectory(logs.FolderOf(planned.Task.Id)).FullName;
        _scratch = Directory.CreateTempSubdirectory("safepath-px4-");
        var profile = planned.Task.Profile;
        Settings = new Px4Settings(options.Px4BuildDir!, Path, (byte)planned.Task.Id, planned.Plan.Origin, options.PadOf(planned))
        {
            DragPerS = profile.DragPerS,
            Parameters = options.DefaultParameters ? [] : [("MPC_TILTMAX_AIR", profile.MaxTiltDeg), .. OperatorParameters.For(profile)],
        };
    }

    public string Path => _scratch.FullName;

    /// <summary>Where the vehicle's logs are kept.</summary>
    public string Logs { get; }

    public Px4Settings Settings { get; }

    /// <summary>Keeps PX4's output.</summary>
    public void Dispose()
    {
        foreach (FileInfo log in _scratch.GetFiles("px4.log"))
        {
            log.CopyTo(System.IO.Path.Combine(Logs, log.Name), overwrite: true);
        }

        _scratch.Delete(recursive: true);
    }
}
