using SafePath.Core.Profiles;
using SafePath.Ground.Fleet;
using SafePath.Mavlink;

namespace SafePath.Ground.Setup;

/// <summary>Finds the autopilots on some links, and works on one at a time on each. It needs no plan, key or onboard service.</summary>
/// <param name="ids">If there are none, all that are heard.</param>
/// <param name="wait">How long to listen for autopilots.</param>
internal sealed class FleetSetup(IEnumerable<ILink> links, IReadOnlyList<int> ids, MulticopterProfile? profile, TimeSpan wait)
{
    /// <summary>The answers then take 750 bytes a second, which a telemetry radio has to spare.</summary>
    private static readonly TimeSpan Spacing = TimeSpan.FromSeconds(0.05);

    private static readonly TimeSpan CallPeriod = TimeSpan.FromSeconds(1);

    private readonly GroundLink[] _links = [.. links.Select(link => new GroundLink(link))];
    private readonly SortedList<byte, (VehicleSetup Vehicle, GroundLink Link)> _found = [];
    private TimeSpan _callAt;
    private bool _isListening = true;

    public IEnumerable<VehicleSetup> Vehicles => _found.Values.Select(each => each.Vehicle);

    /// <summary>Those asked for that were not heard.</summary>
    public IEnumerable<int> Missing => ids.Except(_found.Keys.Select(id => (int)id));

    public IEnumerable<string> LinkFaults => _links.Select(link => link.Fault).OfType<string>();

    public bool IsBusy => _isListening || Vehicles.Any(vehicle => vehicle.IsBusy);

    /// <param name="now">Since the first call.</param>
    public void Update(TimeSpan now)
    {
        bool calls = now >= _callAt;
        _callAt = calls ? now + CallPeriod : _callAt;
        foreach (GroundLink link in _links)
        {
            // PX4 is silent on USB and UDP until it has heard someone. This is no ground station's heartbeat, which it would miss.
            if (calls)
            {
                link.Send(new Heartbeat(Autopilot: MavAutopilot.Invalid));
            }

            while (link.TryReceive(out Frame frame))
            {
                Handle(frame, link, now);
            }

            _found.Values.FirstOrDefault(each => each.Link == link && each.Vehicle.IsBusy).Vehicle?.Update(now);
        }

        _isListening &= now < wait && (ids.Count == 0 || Missing.Any());
    }

    private void Handle(Frame frame, GroundLink link, TimeSpan now)
    {
        byte id = frame.Sender.System;
        if (frame.Sender != Address.Autopilot(id))
        {
            return;
        }

        bool isWanted = _isListening && (ids.Count == 0 || ids.Contains(id)) && !_found.ContainsKey(id);
        if (isWanted && frame.TryRead(out Heartbeat heartbeat) && heartbeat.Autopilot != MavAutopilot.Invalid)
        {
            _found.Add(id, (new VehicleSetup(link, id, Spacing, profile), link));
        }

        if (_found.TryGetValue(id, out var found) && found.Link == link)
        {
            found.Vehicle.Handle(frame, now);
        }
    }
}
