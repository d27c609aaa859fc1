using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Scenarios;
using SafePath.Core.Signing;
using SafePath.Mavlink;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Live;

/// <summary>A simulated fleet that waits for an operator on the radio, and follows each start until all are down again.</summary>
internal sealed class LiveFleet
{
    private readonly Scenario _scenario;
    private readonly TrustedKeys _keys;
    private readonly IBackEnd _backEnd;
    private readonly Radio _radio;
    private readonly SitlOptions _options;
    private readonly Action<string> _progress;
    private readonly LiveVehicle[] _vehicles;
    private readonly HashSet<long> _starts = [0];
    private Sortie[]? _underWay;
    private Sortie[]? _lastFlown;

    public LiveFleet(FleetPlan fleet, IBackEnd backEnd, Radio radio, SitlOptions options, TrustedKeys keys, Action<string> progress)
    {
        (_scenario, _backEnd, _radio, _options, _keys, _progress) = (fleet.Scenario, backEnd, radio, options, keys, progress);
        _vehicles = [.. fleet.Vehicles.Cast<PlannedMulticopter>().Zip(backEnd.Vehicles, (given, each) => new LiveVehicle(given, each))];
        Array.ForEach(_vehicles, vehicle => vehicle.Announced += text => progress($"Vehicle {vehicle.Planned.Task.Id}: {text}"));
    }

    /// <summary>The first whose service has not been heard yet.</summary>
    public int? SilentId => Array.Find(_vehicles, vehicle => vehicle.Status is null)?.Planned.Task.Id;

    /// <summary>From the first lift-off until all are down.</summary>
    public bool IsFlying => _underWay is not null && Array.Exists(_underWay, sortie => sortie.HasFlown);

    public void Advance()
    {
        while (_radio.TryFromGround(out Frame frame))
        {
            foreach (LiveVehicle vehicle in _vehicles)
            {
                vehicle.Hear(frame);
            }
        }

        _backEnd.Advance();
        foreach (LiveVehicle vehicle in _vehicles)
        {
            vehicle.Speak(_radio, _backEnd.Now);
            if (vehicle.Status is { Phase: not FlightPhase.Idle, FleetStartUnixUs: var startUnixUs } && _starts.Add(startUnixUs))
            {
                Close("A new start has come");
                _underWay = Array.ConvertAll(_vehicles, each => new Sortie(
                    each, UploadedPlans.Read(each.Simulated.Store, each.Planned, _keys), startUnixUs, _options));
            }
        }

        Array.ForEach(_underWay ?? [], sortie => sortie.Update(_backEnd.Now));
        Array.ForEach(_vehicles, vehicle => vehicle.Simulated.Truth.Clear());
        if (_underWay is not null && Array.TrueForAll(_underWay, sortie => sortie.IsDone))
        {
            Close("All are down");
        }
    }

    /// <summary>The plans and records of the last start in which a vehicle left the ground; null if none did.</summary>
    public (FleetPlan Flown, FlightRecord[] Records)? Finish()
    {
        Close("Stopped before all were down");
        return _lastFlown is { } sorties
            ? (UploadedPlans.Fleet(_scenario, HeldIn(sorties)), Array.ConvertAll(sorties, sortie => sortie.Record()))
            : null;
    }

    private static PlannedMulticopter[] HeldIn(Sortie[] sorties) => Array.ConvertAll(sorties, sortie => sortie.Held);

    private void Close(string why)
    {
        if (_underWay is not { } sorties)
        {
            return;
        }

        string? misfit = UploadedPlans.Misfit(_scenario, HeldIn(sorties));
        bool judged = IsFlying && misfit is null;
        _progress(!IsFlying ? "Nobody took off" : judged ? why : $"{why}. This flight will not be judged: {misfit}");
        Array.ForEach(sorties, sortie => sortie.Close());
        (_lastFlown, _underWay) = (judged ? sorties : _lastFlown, null);
    }
}
