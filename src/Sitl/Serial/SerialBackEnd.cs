using System.Diagnostics;
using SafePath.Core.Plans;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Serial;

/// <summary>A built-in autopilot for each vehicle, in real time, with a given onboard program at the end of a serial cable.</summary>
internal sealed class SerialBackEnd : IBackEnd
{
    private readonly List<BareVehicle> _vehicles = [];
    private readonly List<CabledService> _services = [];
    private readonly Stopwatch _clock;

    public SerialBackEnd(IEnumerable<PlannedMulticopter> fleet, OnboardProgram program, SitlOptions options, int seed, RunLogs logs)
    {
        try
        {
            foreach (PlannedMulticopter planned in fleet)
            {
                var (near, far) = MemoryLink.CreatePair();
                _vehicles.Add(new BareVehicle(options.SettingsFor(planned) with { CompanionDelay = default }, seed, near));
                _services.Add(new CabledService(planned.Task.Id, far, program, options, SimulatorKey.Trusted, logs));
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
        _services.ForEach(service => service.ThrowIfEnded());
    }

    public void Dispose() => _services.ForEach(service => service.Dispose());
}
