using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>The links and the vehicles on them: hands each frame to the vehicle that sent it, and keeps saying hello.</summary>
internal sealed class Roster
{
    public const double HelloPeriodS = 2;

    /// <summary>Keeps a flood on one link from holding up the others.</summary>
    private const int MostFramesPerUpdate = 2000;

    private static readonly TimeSpan HelloPeriod = TimeSpan.FromSeconds(HelloPeriodS);
    private static readonly TimeSpan EagerPeriod = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestRoundTrip = TimeSpan.FromSeconds(20);

    private readonly GroundLink[] _links;
    private readonly List<VehicleClient> _vehicles = [];
    private readonly VehicleClient?[] _bySystem = new VehicleClient?[byte.MaxValue + 1];
    private readonly GeoPoint? _origin;
    private readonly ulong _keyId;

    /// <summary>A token is the time of its hello plus this, which tells it from those of other programs, past or present.</summary>
    private readonly long _salt = Random.Shared.NextInt64();

    private TimeSpan? _helloAt;

    public Roster(IReadOnlyList<ILink> links, IReadOnlyList<LinkUrl>? urls, IReadOnlyList<PlannedVehicle> planned, ulong keyId)
    {
        (_links, _keyId) = ([.. links.Select((link, index) => new GroundLink(link, urls?[index]))], keyId);
        _origin = planned is [var first, ..] ? first.Plan.Origin : null;
        foreach (PlannedVehicle vehicle in planned)
        {
            byte systemId = SystemIds.Of(vehicle.Task.Id);
            _vehicles.Add(_bySystem[systemId] = _bySystem[systemId] is { } other
                ? throw new InputException($"Vehicles {other.Id} and {vehicle.Task.Id} would share a MAVLink system id. Use ids up to 254.")
                : new VehicleClient(systemId, vehicle, _links, _origin));
        }

        Planned = [.. _vehicles];
    }

    public TimeSpan Now { get; private set; }

    public IReadOnlyList<GroundLink> Links => _links;

    public IReadOnlyList<VehicleClient> Planned { get; }

    public IEnumerable<VehicleClient> Vehicles => Planned.Concat(_vehicles.Skip(Planned.Count).OrderBy(vehicle => vehicle.Id));

    public VehicleClient Add(byte systemId)
    {
        if (_bySystem[systemId] is not { } vehicle)
        {
            _vehicles.Add(vehicle = _bySystem[systemId] = new VehicleClient(systemId, null, _links, _origin));
            vehicle.Update(Now);
        }

        return vehicle;
    }

    public void Receive(TimeSpan now, FrameTap? tap)
    {
        Now = now;
        foreach (VehicleClient vehicle in _vehicles)
        {
            vehicle.Update(now);
        }

        foreach (GroundLink link in _links)
        {
            link.Load.Update(now);
            for (int count = 0; count < MostFramesPerUpdate && link.TryReceive(out Frame frame); count++)
            {
                tap?.Invoke(FrameDirection.Received, frame);
                link.Load.Hear(frame);
                Handle(frame, link);
            }
        }
    }

    public void SayHello(bool wantsChecks, bool atOnce, bool eagerly)
    {
        eagerly |= !_vehicles.Exists(vehicle => vehicle.IsHeard) || _vehicles.Exists(vehicle =>
            vehicle.IsHeard && (vehicle.StatusAgeS is null || vehicle.Now - vehicle.ReplyAt > VehicleClient.SilentAfter));
        if (!atOnce && Now - _helloAt < (eagerly ? EagerPeriod : HelloPeriod))
        {
            return;
        }

        _helloAt = Now;
        Span<byte> payload = stackalloc byte[Hello.LengthWithAllowance];
        foreach (GroundLink link in _links)
        {
            new Hello(_salt + Now.Ticks, _keyId, wantsChecks) { AllowanceBytesPerS = link.Load.Allowance }.Write(payload);
            link.Send(Tunnels.Of(Hello.PayloadType, payload));
        }
    }

    private void Handle(Frame frame, GroundLink link)
    {
        byte systemId = frame.Sender.System;
        if (frame.Sender == Address.Autopilot(systemId))
        {
            // Other ground stations and radios have a component 1 too.
            bool isVehicle = systemId is > 0 and < 255 && frame.TryRead(out Heartbeat beat) && beat.Autopilot != MavAutopilot.Invalid;
            (isVehicle ? Add(systemId) : _bySystem[systemId])?.Autopilot.Handle(frame, Now);
        }
        else if (frame.Sender == Address.Companion(systemId) && systemId is > 0 and < 255)
        {
            if (frame.TryRead(out Tunnel tunnel))
            {
                Bytes128 payload = tunnel.Payload;
                Take(systemId, tunnel.PayloadType, payload[..Math.Min(128, (int)tunnel.PayloadLength)], link);
            }

            _bySystem[systemId]?.Handle(frame, link);
        }
    }

    private void Take(byte systemId, ushort type, ReadOnlySpan<byte> payload, GroundLink link)
    {
        if (type == VehicleStatus.PayloadType && VehicleStatus.Read(payload) is { } status)
        {
            VehicleClient vehicle = Add(systemId);
            vehicle.Take(status);
            if (vehicle.AgeS(status) is { } ageS)
            {
                link.Load.HearDelay(ageS);
            }
        }
        else if (type == CheckPage.PayloadType && CheckPage.Read(payload) is { } page)
        {
            _bySystem[systemId]?.Take(page);
        }
        else if (type == HelloReply.PayloadType && HelloReply.Read(payload) is { } reply
            && (ulong)(Now.Ticks - (reply.Token - _salt)) <= (ulong)LongestRoundTrip.Ticks)
        {
            _bySystem[systemId]?.Take(reply, TimeSpan.FromTicks(reply.Token - _salt));
        }
    }
}
