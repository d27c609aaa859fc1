using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Harness;

/// <summary>One real PX4 and one real safepath-onboard process for each vehicle, in real time.</summary>
internal sealed class Px4BackEnd : IBackEnd
{
    private static readonly TimeSpan BootTimeout = TimeSpan.FromSeconds(60);

    private readonly List<Vehicle> _vehicles = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public Px4BackEnd(
        IEnumerable<PlannedMulticopter> fleet, Controller controller, string buildDir, RunLogs logs, CancellationToken cancellation)
    {
        try
        {
            foreach (PlannedMulticopter planned in fleet)
            {
                _vehicles.Add(new Vehicle(planned, buildDir, Path.GetFullPath(logs.FolderOf(planned.Task.Id))));
            }

            _vehicles.ForEach(vehicle => vehicle.Px4.WaitUntilReady(BootTimeout, cancellation));
            _vehicles.ForEach(vehicle => vehicle.StartService(controller));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Name => "px4";

    public string Description => $"PX4 SITL {_vehicles[0].Px4.Status.Version}";

    public IReadOnlyList<ISimulatedVehicle> Vehicles => _vehicles;

    public TimeSpan Now => _clock.Elapsed;

    public long UnixUs => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() * 1000;

    public void Advance()
    {
        Thread.Sleep(10);
        _vehicles.ForEach(vehicle => vehicle.Follow());
    }

    public void Dispose() => _vehicles.ForEach(vehicle => vehicle.Dispose());

    private sealed class Vehicle : ISimulatedVehicle, IDisposable
    {
        private readonly int _id;
        private readonly string _folder;
        private readonly DirectoryInfo _scratch;
        private ChildProcess? _service;
        private double? _planMinusBootS;

        public Vehicle(PlannedMulticopter planned, string buildDir, string folder)
        {
            (_id, _folder) = (planned.Task.Id, folder);
            Px4Launcher.CheckBuild(buildDir);
            Directory.CreateDirectory(folder);

            // A folder of its own each time, so that no parameter or plan is left from an earlier flight.
            _scratch = Directory.CreateTempSubdirectory("safepath-px4-");
            try
            {
                Px4 = new Px4Instance(new Px4Settings(buildDir, _scratch.FullName, (byte)_id, planned.Plan.Origin, planned.Task.StartM)
                {
                    DragPerS = planned.Task.Profile.DragPerS,
                    MaxTiltDeg = planned.Task.Profile.MaxTiltDeg,
                    Parameters = OperatorParameters.For(planned.Task.Profile),
                });
            }
            catch
            {
                _scratch.Delete(recursive: true);
                throw;
            }
        }

        public Px4Instance Px4 { get; }

        public ILink GroundLink => Px4.GroundLink;

        public bool Armed => Px4.Status.Armed;

        public List<TimedPosition> Truth { get; } = [];

        public Enu TrueVelocityMps => Px4.Status.Truth?.VelocityMps ?? default;

        private string StateFolder => Path.Combine(_scratch.FullName, "onboard");

        private string? Tlog =>
            Directory.Exists(Path.Combine(StateFolder, "logs")) ? Directory.GetFiles(Path.Combine(StateFolder, "logs")).Max() : null;

        public void StartService(Controller controller)
        {
            string dotnet = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet"));
            string[] arguments =
            [
                Path.Combine(AppContext.BaseDirectory, "safepath-onboard.dll"),
                "--link", Px4.CompanionUrl.ToString(),
                "--system-id", _id.ToString(CultureInfo.InvariantCulture),
                "--state", StateFolder,
                "--controller", controller == Controller.Table ? "table" : "autopilot",
                "--clock", "simulated",
            ];
            _service = new ChildProcess(dotnet, arguments, _scratch.FullName, Path.Combine(_folder, "onboard.log"));
        }

        public void SetWind(Enu airMps) => Px4.SetWind(airMps);

        /// <summary>
        /// Each PX4 simulates its own world on its own boot clock, so the worlds are tied to UTC once and then run freely.
        /// </summary>
        public void TieClock(long unixUs, double planS)
        {
            var (utc, bootTime) = Px4.Status.Clock ?? throw new Px4Exception($"The PX4 of vehicle {_id} has not told its time.");
            _planMinusBootS = planS + (utc - DateTimeOffset.UnixEpoch).TotalSeconds - (unixUs / 1e6) - bootTime.TotalSeconds;
        }

        public void Follow()
        {
            Px4.ThrowIfFailed();
            if (_service?.ExitCode is { } code)
            {
                throw new Px4Exception(
                    $"The onboard service of vehicle {_id} ended with exit code {code}. {_service.LogPath} ends:\n{_service.LogTail()}");
            }

            IReadOnlyList<TruthSample> samples = Px4.TakeTruth();
            if (_planMinusBootS is { } offsetS)
            {
                Truth.AddRange(samples.Select(sample => new TimedPosition(sample.BootTime.TotalSeconds + offsetS, sample.PositionM)));
            }
        }

        public EstimateLog Finish()
        {
            _service?.Dispose();
            var estimates = new EstimateLog(_id);
            using FileStream file = File.OpenRead(Tlog ?? throw new Px4Exception($"The onboard service of vehicle {_id} wrote no log."));
            for (var reader = new TlogReader(file); reader.TryRead(out _, out Frame frame);)
            {
                estimates.Handle(frame);
            }

            return estimates;
        }

        public void Dispose()
        {
            _service?.Dispose();
            Px4.Dispose();
            File.Copy(Path.Combine(_scratch.FullName, "px4.log"), Path.Combine(_folder, "px4.log"), overwrite: true);
            if (Tlog is { } tlog)
            {
                File.Copy(tlog, Path.Combine(_folder, "flight.tlog"), overwrite: true);
            }

            _scratch.Delete(recursive: true);
        }
    }
}
