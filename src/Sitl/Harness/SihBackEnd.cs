using System.Diagnostics;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Harness;

/// <summary>One real PX4 with its own physics and one real safepath-onboard process for each vehicle, in real time.</summary>
internal sealed class SihBackEnd : IBackEnd
{
    private static readonly TimeSpan BootTimeout = TimeSpan.FromSeconds(60);

    private readonly List<SihVehicle> _vehicles = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public SihBackEnd(
        IEnumerable<PlannedMulticopter> fleet,
        Func<PlannedMulticopter, Fault[]?> faultsOf,
        SitlOptions options,
        RunLogs logs,
        TrustedKeys keys,
        CancellationToken cancellation)
    {
        try
        {
            foreach (PlannedMulticopter planned in fleet)
            {
                _vehicles.Add(new SihVehicle(planned, faultsOf(planned), options, logs));
            }

            bool needsWind = options.Fault == FaultKind.Overwind
                || (options.WindSpeedMps != 0 && options.Winds.Any(wind => wind != WindKind.Calm));
            _vehicles.ForEach(vehicle => vehicle.Px4.WaitUntilReady(BootTimeout, needsWind, cancellation));
            _vehicles.ForEach(vehicle => vehicle.Connect(keys, options.Onboard));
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
}
