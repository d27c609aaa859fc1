using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Harness;

/// <summary>Plays the operator and the weather for multicopters: uploads, starts, blows the wind, and waits until all are done.</summary>
internal sealed class FleetFlight
{
    /// <summary>The vehicles' notice, and time for the order to reach them.</summary>
    public const double StartLeadS = StartOrder.NoticeS + 2;

    private static readonly TimeSpan ReadyTimeout = TimeSpan.FromSeconds(90);

    /// <summary>Long enough for the service to have asked the autopilot for everything, and asked again.</summary>
    private static readonly TimeSpan StandingTimeout = TimeSpan.FromSeconds(15);

    private static readonly TimeSpan HeartbeatPeriod = TimeSpan.FromSeconds(1);

    private readonly IReadOnlyList<PlannedMulticopter> _fleet;
    private readonly IBackEnd _backEnd;
    private readonly CancellationToken _cancellation;
    private readonly FleetMember[] _members;
    private TimeSpan _heartbeatAt;

    public FleetFlight(IReadOnlyList<PlannedMulticopter> fleet, IBackEnd backEnd, CancellationToken cancellation)
    {
        (_fleet, _backEnd, _cancellation) = (fleet, backEnd, cancellation);
        _members = [.. fleet.Zip(backEnd.Vehicles, (planned, simulated) => new FleetMember(planned, simulated))];
    }

    public IReadOnlyList<FlightRecord> Fly(WindKind kind, double? windMps, int seed, Action<string>? progress)
    {
        progress?.Invoke("Uploading tables and plans");
        Array.ForEach(_members, member => member.Ground.Upload(DateTimeOffset.UnixEpoch));
        WaitUntil(member => member.Ground.IsReady(), member => $"is not ready: {member.Ground.Waiting()}.");

        double fleetStartS = _fleet[0].Plan.FleetStartS;
        long startUnixUs = _backEnd.UnixUs + (long)(1e6 * StartLeadS);
        foreach (FleetMember member in _members)
        {
            member.Simulated.TieClock(startUnixUs, fleetStartS);
            if (member.GetsStart)
            {
                member.Ground.StartAt(startUnixUs);
            }

            member.Wind = new Wind(kind, windMps ?? member.Planned.Task.Profile.WindMps, seed, fleetStartS - StartLeadS);
        }

        WaitUntil(member => member.HasStarted || !member.GetsStart, _ => "did not confirm the start.");

        // Long enough for a vehicle that gave up to come down from its cruise by itself.
        double lastArrivalS = _fleet.Max(vehicle => vehicle.Plan.ArriveS);
        double giveUpS = lastArrivalS + 30 + (2 * _fleet.Max(vehicle => vehicle.Task.CruiseHeightM));
        TimeSpan stalledAt = _backEnd.Now + TimeSpan.FromSeconds(10 * (giveUpS - fleetStartS));
        double reportAtS = 0;
        while (!Array.TrueForAll(_members, member => member.IsDone) && !(_members[0].PlanS > giveUpS) && _backEnd.Now < stalledAt)
        {
            Advance();
            if (_members[0].PlanS - fleetStartS >= reportAtS && fleetStartS + reportAtS <= lastArrivalS)
            {
                progress?.Invoke($"Flying: {reportAtS:0} of {lastArrivalS - fleetStartS:0} s");
                reportAtS += 10 * Math.Ceiling((lastArrivalS - fleetStartS) / 100);
            }
        }

        return [.. _members.Select(member => member.Record())];
    }

    private void WaitUntil(Predicate<FleetMember> done, Func<FleetMember, string> why)
    {
        TimeSpan deadline = _backEnd.Now + ReadyTimeout;
        while (Array.Find(_members, member => !done(member)) is { } waiting)
        {
            Array.ForEach(Array.FindAll(_members, member => !done(member)), member => member.Ground.ThrowIfFailed());
            FleetMember? hopeless = Array.Find(_members, member => !done(member) && member.BlockedForGood > StandingTimeout);
            if ((hopeless ?? (_backEnd.Now > deadline ? waiting : null)) is { } late)
            {
                throw new RefusalException(
                    $"Vehicle {late.Planned.Task.Id} {why(late)}\n  Autopilot: {_backEnd.Description}{late.Complaints}");
            }

            Advance();
        }
    }

    private void Advance()
    {
        _cancellation.ThrowIfCancellationRequested();
        _backEnd.Advance();
        bool beat = _backEnd.Now >= _heartbeatAt;
        _heartbeatAt = beat ? _backEnd.Now + HeartbeatPeriod : _heartbeatAt;
        foreach (FleetMember member in _members)
        {
            member.Update(_backEnd.Now, beat);
        }
    }
}
