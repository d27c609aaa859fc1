using System.Diagnostics;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Px4;

namespace SafePath.Sitl.Harness;

/// <summary>
/// One real PX4 for each vehicle on the built-in physics. All of them, their services and the ground share one simulated time, which
/// passes only when each has finished its work. So a busy machine makes a flight slower, and no worse.
/// </summary>
internal sealed class LockstepBackEnd : IBackEnd
{
    /// <summary>Real time, for the start-up scripts.</summary>
    private static readonly TimeSpan BootTimeout = TimeSpan.FromMinutes(3);

    /// <summary>Simulated time, for the estimators to settle.</summary>
    private static readonly TimeSpan ReadyTimeout = TimeSpan.FromSeconds(60);

    private readonly List<LockstepVehicle> _vehicles = [];
    private readonly Pacer? _pacer;
    private readonly long _zeroUnixUs;

    public LockstepBackEnd(
        IEnumerable<PlannedMulticopter> fleet,
        Func<PlannedMulticopter, Fault[]?> faultsOf,
        SitlOptions options,
        int seed,
        RunLogs logs,
        TrustedKeys keys,
        DateTimeOffset startUtc,
        CancellationToken cancellation)
    {
        _zeroUnixUs = 1_000_000 * startUtc.ToUnixTimeSeconds();
        try
        {
            foreach (PlannedMulticopter planned in fleet)
            {
                SitlOptions own = _vehicles.Count == 0 ? options : options with { SensorFault = SensorFault.None };
                _vehicles.Add(new LockstepVehicle(planned, faultsOf(planned), own, seed, logs));
            }

            Boot(cancellation);
            WaitUntilReady(cancellation);
            _vehicles.ForEach(vehicle => vehicle.Connect(keys));
        }
        catch
        {
            Dispose();
            throw;
        }

        // A given program keeps real time, so the others must too.
        _pacer = options.Onboard is null ? null : new Pacer();
    }

    public string Name => "px4";

    public string Description => $"PX4 SITL {_vehicles[0].Px4.Status.Version}";

    public IReadOnlyList<ISimulatedVehicle> Vehicles => _vehicles;

    public TimeSpan Now { get; private set; }

    public long UnixUs => _zeroUnixUs + (Now.Ticks / TimeSpan.TicksPerMicrosecond);

    public void Advance()
    {
        for (int step = 0; step < BuiltInBackEnd.StepsPerAdvance; step++)
        {
            _pacer?.Pass(SimulatedAutopilot.StepTime);
            Now += SimulatedAutopilot.StepTime;
            foreach (LockstepVehicle vehicle in _vehicles)
            {
                vehicle.BeginStep(UnixUs);
            }

            foreach (LockstepVehicle vehicle in _vehicles)
            {
                vehicle.Px4.EndStep();
                vehicle.PollService();
            }
        }

        _vehicles.ForEach(vehicle => vehicle.RecordTruth());
    }

    public void Dispose() => _vehicles.ForEach(vehicle => vehicle.Dispose());

    private void Boot(CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        for (List<LockstepVehicle> booting = [.. _vehicles]; booting.Count > 0; booting.RemoveAll(vehicle => vehicle.Px4.Boot()))
        {
            cancellation.ThrowIfCancellationRequested();
            if (waited.Elapsed > BootTimeout)
            {
                throw booting[0].Px4.Process.Failure($"had not started after {BootTimeout.TotalSeconds:0} s");
            }

            Thread.Sleep(SimulatedAutopilot.StepTime);
        }
    }

    private void WaitUntilReady(CancellationToken cancellation)
    {
        while (_vehicles.Find(vehicle => vehicle.Px4.Status is not { CanArm: true, Version: not null }) is { } waiting)
        {
            cancellation.ThrowIfCancellationRequested();
            if (waiting.Px4.Refusal is { } refusal)
            {
                throw new Px4Exception(refusal);
            }

            if (Now > ReadyTimeout)
            {
                throw waiting.Px4.Process.Failure($"was not ready to arm after {ReadyTimeout.TotalSeconds:0} s");
            }

            Advance();
        }
    }
}
