using System.Diagnostics;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Serial;

/// <summary>A built-in autopilot for each vehicle, in real time, with a given onboard program at the end of a serial cable.</summary>
internal sealed class SerialBackEnd : IBackEnd
{
    private readonly List<BareVehicle> _vehicles = [];
    private readonly List<(int Id, ChildProcess Process, string Logs)> _services = [];
    private readonly List<SerialCable> _cables = [];
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("safepath-serial-");
    private readonly Stopwatch _clock;

    public SerialBackEnd(IEnumerable<PlannedMulticopter> fleet, OnboardProgram program, SitlOptions options, int seed, RunLogs logs)
    {
        try
        {
            foreach (PlannedMulticopter planned in fleet)
            {
                int id = planned.Task.Id;
                var (near, far) = MemoryLink.CreatePair();
                var settings = BuiltInVehicle.SettingsFor(planned) with { CompanionDelay = default, Gps = options.Gps };
                _vehicles.Add(new BareVehicle(settings, seed, near));
                _cables.Add(new SerialCable(far, program.Baud));

                string folder = Directory.CreateDirectory(logs.FolderOf(id)).FullName;
                var service = new ServiceFolder(ScratchOf(id));
                service.Trust(SimulatorKey.Trusted);
                string[] arguments = service.Arguments(_cables[^1].Url, id, options.Controller);
                var process = new ChildProcess(program.FullPath, arguments, ScratchOf(id), Path.Combine(folder, "onboard.log"));
                _services.Add((id, process, folder));
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        _clock = Stopwatch.StartNew();
    }

    public string Name => BuiltInBackEnd.BuiltInName;

    public string Description => BuiltInBackEnd.BuiltInDescription;

    public IReadOnlyList<ISimulatedVehicle> Vehicles => _vehicles;

    public TimeSpan Now => _vehicles[0].Elapsed;

    public long UnixUs => _vehicles[0].UnixUs;

    public void Advance()
    {
        for (int step = 0; step < BuiltInBackEnd.StepsPerAdvance; step++)
        {
            while (_clock.Elapsed < Now + SimulatedAutopilot.StepTime)
            {
                Thread.Sleep(1);
            }

            _vehicles.ForEach(vehicle => vehicle.Step());
        }

        _vehicles.ForEach(vehicle => vehicle.RecordTruth());
        foreach (var (id, process, _) in _services)
        {
            if (ServiceFolder.Ending(process, id) is { } ending)
            {
                throw new RefusalException(ending);
            }
        }
    }

    public void Dispose()
    {
        foreach (var (id, process, logs) in _services)
        {
            process.Dispose();
            new ServiceFolder(ScratchOf(id)).CopyLogsTo(logs);
        }

        _cables.ForEach(cable => cable.Dispose());
        _scratch.Delete(recursive: true);
    }

    private string ScratchOf(int id) => _scratch.CreateSubdirectory($"vehicle-{id}").FullName;
}
