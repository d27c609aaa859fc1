using SafePath.Core;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Serial;

/// <summary>A given onboard program at the end of a serial cable, in a scratch folder. Its logs are kept on disposal.</summary>
internal sealed class CabledService : IDisposable
{
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("safepath-serial-");
    private readonly int _id;
    private readonly string _logFolder;
    private readonly SerialCable _cable;
    private readonly ChildProcess _process;

    /// <param name="autopilot">Is disposed with this.</param>
    public CabledService(int id, ILink autopilot, OnboardProgram program, SitlOptions options, TrustedKeys keys, RunLogs logs)
    {
        _id = id;
        try
        {
            _logFolder = Directory.CreateDirectory(logs.FolderOf(id)).FullName;
            _cable = new SerialCable(autopilot, program.Baud);
            Folder.Trust(keys);
            string[] arguments = Folder.Arguments(_cable.Url, id, options.Controller, options.Clock);
            _process = new ChildProcess(program.FullPath, arguments, _scratch.FullName, Path.Combine(_logFolder, "onboard.log"));
        }
        catch
        {
            _cable?.Dispose();
            _scratch.Delete(recursive: true);
            throw;
        }
    }

    private ServiceFolder Folder => new(_scratch.FullName);

    /// <exception cref="RefusalException">The program has ended.</exception>
    public void ThrowIfEnded()
    {
        if (ServiceFolder.Ending(_process, _id) is { } ending)
        {
            throw new RefusalException(ending);
        }
    }

    /// <summary>Stops the program, and gives the estimates in its log.</summary>
    public EstimateLog Finish()
    {
        _process.Dispose();
        return Folder.ReadEstimates(_id);
    }

    public void Dispose()
    {
        _process.Dispose();
        Folder.CopyLogsTo(_logFolder);
        _cable.Dispose();
        _scratch.Delete(recursive: true);
    }
}
