using SafePath.Core.Protocol;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight.Checks;
using SafePath.Onboard.Flight.Multicopters;

namespace SafePath.Onboard.Flight;

/// <summary>
/// Every decision of the onboard service, as one step function. It owns no socket, thread or clock.
/// Only its <see cref="ISortie"/> commands the autopilot, and only an accepted start makes one that can arm.
/// </summary>
internal sealed class FlightCore(Controller controller, Action<FlightEvent> announce, ClockSource clock = ClockSource.Gps)
{
    private AutopilotState _autopilot;
    private BoardState _board;
    private (StateSample Sample, TimeSpan At)? _latest;
    private ISortie? _sortie;
    private long? _refusedUnixUs;
    private Blocker _refusal;
    private bool _hasHeard;
    private Restart _restart;

    /// <summary>Whether the service found the vehicle armed when it started. No start is stored, so it cannot resume that flight.</summary>
    private enum Restart
    {
        None,
        StillArmed,
        Over,
    }

    /// <summary>What the service's own settings put in the way of every start.</summary>
    public Blocker Standing { get; init; }

    /// <summary>A sortie that needs no start, and is there whatever plan is stored.</summary>
    public ISortie? Unplanned
    {
        get;
        init => _sortie = field = value;
    }

    /// <summary>The simulator's, if it has one besides the multicopter.</summary>
    public IVehicleModel? OtherModel { get; init; }

    public Mission? Mission { get; private set; }

    /// <summary>False from an accepted start to the end of its flight, and whenever the vehicle is armed.</summary>
    public bool CanLoad => !IsBusy && !_autopilot.Armed;

    /// <summary>Those that this vehicle may be, as far as that is known yet.</summary>
    public IReadOnlyList<IVehicleModel> PossibleModels => _autopilot.Heard || OtherModel is null
        ? [_autopilot.Model ?? MulticopterModel.Instance]
        : [MulticopterModel.Instance, OtherModel];

    private bool IsBusy => _sortie is { IsUnderWay: true };

    public void Load(Mission mission)
    {
        Mission = CanLoad ? mission : throw new InvalidOperationException("A plan cannot be changed in flight.");

        // The last flight's outcome says nothing of this plan.
        (_sortie, _restart) = (Unplanned, Restart.None);
        announce(new FlightEvent(EventKind.PlanStored));
    }

    public FlightCommand Step(in Observation seen)
    {
        _autopilot = seen.Autopilot;
        _board = seen.Board;
        if (seen.Sample is { } sample)
        {
            _latest = (sample, seen.Now);
        }

        WatchRestart();
        if (seen.Start is { } order && order != _sortie?.Order)
        {
            Answer(order, TryStart(order, Preflight(seen.Now)));
        }

        return _sortie?.Step(seen) ?? FlightCommand.Nothing;
    }

    /// <summary>The fleet's time by this vehicle, from which the ground picks a start's. Null while there is none.</summary>
    public FleetTime? Time(TimeSpan now) => Preflight(now) is { Tie: { } tie, Sample: { } sample } && now - _latest?.At is { } since
        ? tie.At(sample.Time, since)
        : null;

    public VehicleStatus Status(TimeSpan now)
    {
        var status = new VehicleStatus
        {
            Blocker = FirstBlocker(Preflight(now)),
            StartRefusal = _refusal,
            PlanId = Mission?.PlanId ?? 0,
            Warnings = clock == ClockSource.Simulated ? Warnings.SimulatedClock : Warnings.None,
        };
        if (_restart != Restart.None)
        {
            FlightPhase phase = _restart == Restart.StillArmed ? FlightPhase.HandedOver : FlightPhase.Idle;
            status = status with { Phase = phase, Outcome = FlightOutcome.HandedOver, Cause = Cause.Restarted };
        }

        return _sortie?.Report(status, now) ?? status;
    }

    /// <summary>The checks as a start would meet them now.</summary>
    public Preflight Preflight(TimeSpan now) => new(
        Mission, _autopilot, now - _latest?.At <= StateSample.LongestSilence ? _latest?.Sample : null,
            ClockTie.Of(_autopilot, clock), _board);

    private void WatchRestart()
    {
        if (!_hasHeard && _autopilot is { Heard: true, Armed: true })
        {
            _restart = Restart.StillArmed;
            announce(new FlightEvent(EventKind.GuaranteeLost, Cause: Cause.Restarted));
        }

        _hasHeard |= _autopilot.Heard;
        if (_restart == Restart.StillArmed && !_autopilot.Armed)
        {
            _restart = Restart.Over;
        }
    }

    private Blocker FirstBlocker(in Preflight preflight)
    {
        if (IsBusy)
        {
            return Blocker.Busy;
        }

        if (Standing != Blocker.None)
        {
            return Standing;
        }

        if (Mission is not null && Mission.Model == _autopilot.Model && Mission.Refuses(controller) is not Blocker.None and var refusal)
        {
            return refusal;
        }

        return preflight.FirstBlocker();
    }

    /// <summary>Begins the sortie, or gives what is in its way.</summary>
    private Blocker TryStart(StartOrder order, in Preflight preflight)
    {
        Blocker blocker = FirstBlocker(preflight);
        if (blocker != Blocker.None || preflight is not { Mission: { } mission, Sample: { } sample, Tie: { } tie })
        {
            return blocker;
        }

        if (order.PlanId != mission.PlanId)
        {
            return Blocker.OtherPlan;
        }

        double waitS = tie.SecondsUntil(new FleetTime(order.FleetStartUnixUs), sample.Time);
        double noticeS = waitS + mission.Plan.DepartS - mission.Plan.FleetStartS;
        if (noticeS < StartOrder.NoticeS)
        {
            return Blocker.TooLate;
        }

        if (waitS > StartOrder.LongestWaitS)
        {
            return Blocker.TooFarAhead;
        }

        var planClock = new PlanClock(tie, sample.Time, mission.Departure - noticeS);
        _sortie = mission.Begin(new AcceptedStart(order, planClock, _autopilot, sample), controller, announce);
        announce(new FlightEvent(EventKind.StartAccepted, noticeS));
        return Blocker.None;
    }

    private void Answer(StartOrder order, Blocker blocker)
    {
        // The ground tries a refused start a few times, under new stamps.
        if (blocker != Blocker.None && (order.FleetStartUnixUs, blocker) != (_refusedUnixUs, _refusal))
        {
            announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        }

        (_refusedUnixUs, _refusal) = (order.FleetStartUnixUs, blocker);
    }
}
