using SafePath.Core.Protocol;
using SafePath.Core.Signing;

namespace SafePath.Ground.Fleet;

/// <summary>
/// Starts all or none. Nothing is sent until every vehicle is ready. The notice then holds a window for the confirmations and another for
/// a stand-down, both before the first vehicle enters Offboard. The countdown is watched to its end, since a vehicle may still drop out.
/// </summary>
/// <param name="noticeS">Until the first departure. Null takes the least that the link needs.</param>
/// <param name="fixedUnixUs">Sets the time instead, with whatever windows that leaves.</param>
internal sealed class FleetStart(
    IReadOnlyList<VehicleClient> vehicles, SigningKey key, StartRecords? records, TimeSpan from, double? noticeS, long? fixedUnixUs)
    : IOperation
{
    public const double LongestNoticeS = StartOrder.LongestWaitS - 10;

    /// <summary>The first vehicle spools up from 1.2 s before its departure. After this it is too late to keep all on the ground.</summary>
    private const double CommitLeadS = 1.5;

    /// <summary>Beyond what the link explains. Each vehicle checks its own time against GPS far more finely.</summary>
    private const double ClocksApartS = 1;

    private static readonly TimeSpan ReadyWithin = TimeSpan.FromSeconds(15);

    /// <summary>Once all have said why they are not ready, there is little point in waiting.</summary>
    private static readonly TimeSpan HeardOutWithin = TimeSpan.FromSeconds(4);

    private StartMember[] _members = [];
    private FleetAbort? _standDown;
    private IReadOnlyList<string> _problems = [];
    private long? _unixUs;
    private TimeSpan _confirmBy;
    private TimeSpan _departAt;

    public OperationState State { get; private set; }

    public IEnumerable<VehicleClient> Ordered => _members.Select(member => member.Vehicle);

    /// <summary>An unconfirmed stand-down is pressed until then: a vehicle is better landed at once than left to go alone.</summary>
    public TimeSpan PressUntil => _departAt + TimeSpan.FromSeconds(10);

    public bool AllConfirmed => _members.Length > 0 && Array.TrueForAll(_members, member => member.HasConfirmed);

    private double RoundTripS => vehicles.Max(vehicle => vehicle.RoundTrip.Mean?.TotalSeconds ?? 0);

    /// <summary>Twenty tries or more, and the way there and back.</summary>
    private double WindowS => Math.Ceiling(Math.Max(5, vehicles.Count) + (2 * RoundTripS));

    public void Update(TimeSpan now)
    {
        if (_unixUs is null)
        {
            Prepare(now);
        }

        if (_unixUs is not null && _standDown is null)
        {
            Watch(now);
        }

        _standDown?.Update(now);
        State = _standDown is { State: not OperationState.Running } ? OperationState.Failed : State;
    }

    public void Cancel(TimeSpan now) => Fail(["The start was cancelled."], now);

    public OperationSnapshot Snapshot(TimeSpan now)
    {
        if (_standDown?.Snapshot(now) is { } abort)
        {
            string text = abort.State switch
            {
                OperationState.Running => $"Standing the fleet down. {abort.Text}",
                OperationState.Succeeded when _members.Where(each => each.HasTakenOff).Select(each => each.Vehicle.Id).ToArray()
                    is [_, .. var more] ids =>
                    $"STOOD DOWN TOO LATE: {(more is [] ? $"vehicle {ids[0]} has" : $"vehicles {string.Join(", ", ids)} have")} taken off",
                OperationState.Succeeded => "Not started. Every vehicle has confirmed that it stands down",
                _ => "NOT STARTED, AND THE STAND-DOWN IS NOT CONFIRMED",
            };
            return new OperationSnapshot(OperationKind.Start, State, text, [.. _problems, .. abort.Problems], abort.Unconfirmed)
            {
                HasTakenOff = Array.Exists(_members, member => member.HasTakenOff),
            };
        }

        int confirmed = _members.Count(member => member.HasConfirmed);
        return new OperationSnapshot(
            OperationKind.Start,
            State,
            State == OperationState.Failed ? "Not started. No vehicle was sent a start"
                : State == OperationState.Succeeded ? "Started"
                : _unixUs is null ? "Checking that every vehicle is ready"
                : $"Start confirmed by {confirmed} of {_members.Length}",
            _problems,
            [],
            _unixUs is null ? null : (_departAt - now).TotalSeconds,
            _unixUs);
    }

    private void Prepare(TimeSpan now)
    {
        var unready = vehicles.Select(vehicle => (Vehicle: vehicle, Reasons: Readiness.Reasons(vehicle, key)))
            .Where(each => each.Reasons.Count > 0)
            .ToList();
        if (unready.Count > 0)
        {
            if (now - from >= (unready.TrueForAll(each => Readiness.IsHeardOut(each.Vehicle)) ? HeardOutWithin : ReadyWithin))
            {
                Fail([.. unready.SelectMany(each => each.Reasons.Select(why => $"Vehicle {each.Vehicle.Id} is not ready: {why}."))], now);
            }

            return;
        }

        VehicleClient early = vehicles.MinBy(vehicle => vehicle.UnixUs)!, late = vehicles.MaxBy(vehicle => vehicle.UnixUs)!;
        long nowUnixUs = late.UnixUs ?? 0;
        double apartS = (nowUnixUs - early.UnixUs ?? 0) / 1e6, leastS = StartOrder.NoticeS + (2 * WindowS);
        if (apartS > ClocksApartS + RoundTripS)
        {
            Fail([$"The clocks of vehicles {early.Id} and {late.Id} are {apartS:0.0} s apart. Check their GPS, and their --clock."], now);
        }
        else if (noticeS < leastS)
        {
            Fail([$"A notice of {noticeS} s leaves no time to stand this fleet down over this link. Give {leastS} s or more."], now);
        }
        else
        {
            long unixUs = fixedUnixUs ?? nowUnixUs + (long)(1e6 * (noticeS ?? leastS));
            double leadS = ((unixUs - nowUnixUs) / 1e6)
                + vehicles.Min(each => each.Planned?.Plan.DepartS - each.Planned?.Plan.FleetStartS ?? 0);
            (_unixUs, _departAt) = (unixUs, now + TimeSpan.FromSeconds(leadS));
            _confirmBy = now + TimeSpan.FromSeconds(Math.Min(WindowS, leadS - StartOrder.NoticeS));
            _members = [.. vehicles.Select(vehicle => new StartMember(vehicle, unixUs))];
        }
    }

    private void Watch(TimeSpan now)
    {
        Order[] signed = [.. _members.Select(member => member.Update(key)).OfType<Order>()];
        if (signed.Length > 0)
        {
            records?.Note(signed);
        }

        string[] problems = [.. _members
            .Select(each => (each.Vehicle.Id, Why: each.Failure ?? (each.HasConfirmed || now < _confirmBy ? null : each.Unconfirmed)))
            .Where(each => each.Why is not null)
            .Select(each => $"Vehicle {each.Id} {each.Why}.")];
        if (problems.Length > 0)
        {
            Fail(problems, now);
        }
        else if (AllConfirmed && now >= _departAt - TimeSpan.FromSeconds(CommitLeadS + (RoundTripS / 2)))
        {
            State = OperationState.Succeeded;
            _problems = [.. Ordered.Where(each => !each.IsHeard).Select(each => $"Vehicle {each.Id} confirmed, and is now silent.")];
        }
        else
        {
            StartMember[] waiting = Array.FindAll(_members, member => !member.HasConfirmed);
            foreach (var (place, member) in waiting.Index())
            {
                member.Repeat((place, waiting.Length));
            }
        }
    }

    private void Fail(IReadOnlyList<string> problems, TimeSpan now)
    {
        if (_unixUs is null)
        {
            (State, _problems) = (OperationState.Failed, problems);
        }
        else if (_standDown is null)
        {
            _problems = problems;
            _standDown = new FleetAbort(() => Ordered, [], key, records, now, now, PressUntil);
        }
    }
}
