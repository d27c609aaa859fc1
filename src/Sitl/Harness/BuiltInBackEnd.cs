using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Onboard;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Storage;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Harness;

/// <summary>The built-in autopilot and the onboard service's own code, joined by MAVLink bytes, in virtual time.</summary>
internal sealed class BuiltInBackEnd : IBackEnd
{
    public const string BuiltInName = "built-in";
    public const string BuiltInDescription = "built-in simulator";

    /// <summary>Truth is recorded at 50 Hz, as from PX4.</summary>
    private const int StepsPerAdvance = 5;

    private static readonly DateTimeOffset StartUtc = new(2026, 1, 1, 12, 0, 0, TimeSpan.Zero);

    private readonly Vehicle[] _vehicles;

    /// <param name="logs">Gets a tlog for each vehicle; null for none.</param>
    public BuiltInBackEnd(IEnumerable<PlannedMulticopter> fleet, Controller controller, int seed, RunLogs? logs) =>
        _vehicles = [.. fleet.Select(vehicle => new Vehicle(vehicle, controller, seed, logs))];

    public string Name => BuiltInName;

    public string Description => BuiltInDescription;

    public IReadOnlyList<ISimulatedVehicle> Vehicles => _vehicles;

    public TimeSpan Now { get; private set; }

    public long UnixUs => UnixUsAt(Now);

    public void Advance()
    {
        Now += StepsPerAdvance * SimulatedAutopilot.StepTime;
        foreach (Vehicle vehicle in _vehicles)
        {
            vehicle.AdvanceTo(Now);
        }
    }

    public void Dispose()
    {
    }

    public static long UnixUsAt(TimeSpan elapsed) => (StartUtc + elapsed - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    private sealed class Vehicle : ISimulatedVehicle
    {
        private readonly SimulatedAutopilot _autopilot;
        private readonly VirtualService _service;
        private readonly EstimateLog _estimates;
        private readonly (RunLogs Logs, int Id, MemoryStream Bytes)? _log;
        private Enu _windMps;
        private double? _planMinusElapsedS;

        public Vehicle(PlannedMulticopter vehicle, Controller controller, int seed, RunLogs? logs)
        {
            var profile = vehicle.Task.Profile;
            byte id = (byte)vehicle.Task.Id;
            var settings = new AutopilotSettings(id, vehicle.Plan.Origin, vehicle.Task.StartM)
            {
                StartUtc = StartUtc,
                DragPerS = profile.DragPerS,
                MaxTiltDeg = profile.MaxTiltDeg,
                LagS = profile.LagS,
                DelayS = profile.DelayS,
                NavigationErrorM = profile.NavigationErrorM,
                HeightErrorM = profile.NavigationErrorM,
                Parameters = OperatorParameters.For(profile),

                // SYSTEM_TIME rounds to a millisecond.
                ClockErrorS = Math.Max(0, profile.ClockErrorS - 0.001),
            };
            _autopilot = new SimulatedAutopilot(settings, seed);
            _estimates = new EstimateLog(id);
            _log = logs is null ? null : (logs, id, new MemoryStream());
            var endpoint = new MavlinkEndpoint(_autopilot.CompanionLink, Address.Companion(id))
            {
                Tap = (_, frame) => _estimates.Handle(frame),
            };
            _service = new VirtualService(endpoint, new MemoryStore(), new(controller, Clock: ClockSource.Simulated), _log?.Bytes);
        }

        public ILink GroundLink => _autopilot.GroundLink;

        public bool Armed => _autopilot.Armed;

        public List<TimedPosition> Truth { get; } = [];

        public Enu TrueVelocityMps => _autopilot.VelocityMps;

        public void SetWind(Enu airMps) => _windMps = airMps;

        public void TieClock(long unixUs, double planS) => _planMinusElapsedS = planS - ((unixUs - UnixUsAt(TimeSpan.Zero)) / 1e6);

        public void AdvanceTo(TimeSpan now)
        {
            while (_autopilot.Elapsed < now)
            {
                _autopilot.Step(_windMps);
                _service.Poll(_autopilot.Elapsed);
            }

            if (_planMinusElapsedS is { } offsetS)
            {
                Truth.Add(new TimedPosition(now.TotalSeconds + offsetS, _autopilot.PositionM));
            }
        }

        public EstimateLog Finish()
        {
            _service.Stop();
            if (_log is { } log)
            {
                log.Logs.AddTlog(log.Id, log.Bytes.WriteTo);
            }

            return _estimates;
        }
    }
}
