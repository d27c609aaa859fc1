using SafePath.Core.Profiles;
using SafePath.Core.Protocol;
using SafePath.Onboard.Board;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight;

/// <summary>
/// Every decision of the onboard service, as one step function. It owns no socket, thread or clock.
/// Only an <see cref="ISortie"/> commands the autopilot, and only an accepted start makes one.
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

    public Mission? Mission { get; private set; }

    /// <summary>False from an accepted start to the end of its flight, and whenever the vehicle is armed.</summary>
    public bool CanLoad => !IsBusy && !_autopilot.Armed;

    private bool IsBusy => _sortie is { Phase: not FlightPhase.Idle };

    /// <summary>Why a table of this profile is not for this vehicle, as far as that is known yet.</summary>
    public Blocker Mismatch(VehicleProfile profile) => Checks.Preflight.Mismatch(profile, _autopilot);

    public void Load(Mission mission)
    {
        Mission = CanLoad ? mission : throw new InvalidOperationException("A plan cannot be changed in flight.");

        // The last flight's outcome says nothing of this plan.
        (_sortie, _restart) = (null, Restart.None);
        announce(new FlightEvent(EventKind.PlanStored));
    }

    public FlightCommand Step(in Observation observation)
    {
        (_autopilot, _board) = (observation.Autopilot, observation.Board);
        _latest = observation.Sample is { } sample ? (sample, observation.Now) : _latest;
        WatchRestart();
        if (observation.Start is { } order && order != _sortie?.Start.Order)
        {
            Consider(order, observation.Now);
        }

        if (observation.AbortUs >= _sortie?.Start.Order.StampUs)
        {
            _sortie?.Abort();
        }

        if (IsBusy)
        {
            _sortie?.Start.FollowGps(observation);
        }

        return _sortie?.Step(observation) ?? default;
    }

    /// <summary>The fleet's time by this vehicle, from which the ground picks a start's. Null while there is none.</summary>
    public long? UnixUs(TimeSpan now) => Preflight(now) is { Time: { } time, Sample: { } sample } && now - _latest?.At is { } since
        ? time.UnixMinusBootUs + (long)((1e6 * sample.BootS) + since.TotalMicroseconds)
        : null;

    public VehicleStatus Status(TimeSpan now)
    {
        Warnings warnings = clock == ClockSource.Simulated ? Warnings.SimulatedClock : Warnings.None;
        var idle = new VehicleStatus
        {
            Blocker = FirstBlocker(Preflight(now)),
            StartRefusal = _refusal,
            PlanId = Mission?.PlanId ?? 0,
            Warnings = warnings,
        };
        return (_sortie, _restart) switch
        {
            ({ } sortie, _) => idle with
            {
                Phase = sortie.Phase,
                Outcome = sortie.Outcome,
                GuaranteeHeld = sortie.GuaranteeHeld,
                FleetStartUnixUs = sortie.Start.Order.FleetStartUnixUs,
                PlanMinusBootS = sortie.Start.PlanMinusBootS,
                Cause = sortie.Guarantee.Cause,
                Warnings = warnings | sortie.Guarantee.WarningsAt(now),
                Margins = sortie.Margins,
            },
            (_, Restart.None) => idle,
            _ => idle with
            {
                Phase = _restart == Restart.StillArmed ? FlightPhase.HandedOver : FlightPhase.Idle,
                Outcome = FlightOutcome.HandedOver,
                Cause = Cause.Restarted,
            },
        };
    }

    /// <summary>The checks as a start would meet them now.</summary>
    public Preflight Preflight(TimeSpan now) => new(
        Mission,
        _autopilot,
        now - _latest?.At <= StateSample.LongestSilence ? _latest?.Sample : null,
        FleetTime.Tie(_autopilot, clock),
        _board);

    private void WatchRestart()
    {
        if (!_hasHeard && _autopilot is { Heard: true, Armed: true })
        {
            _restart = Restart.StillArmed;
            announce(new FlightEvent(EventKind.GuaranteeLost, Cause: Cause.Restarted));
        }

        _hasHeard |= _autopilot.Heard;
        _restart = _restart == Restart.StillArmed && !_autopilot.Armed ? Restart.Over : _restart;
    }

    private Blocker FirstBlocker(in Preflight preflight) =>
        IsBusy ? Blocker.Busy
        : Standing != Blocker.None ? Standing
        : Mission is UnicycleMission && _autopilot.Kind == VehicleKind.Kinematic && controller != Controller.Table ? Blocker.NoOwnLoop
        : preflight.FirstBlocker();

    private void Consider(StartOrder order, TimeSpan now)
    {
        Preflight preflight = Preflight(now);
        Blocker blocker = FirstBlocker(preflight);
        if (blocker == Blocker.None && preflight is { Mission: { } mission, Sample: { } sample, Time: { } time })
        {
            double waitUs = (double)order.FleetStartUnixUs - time.UnixMinusBootUs - (1e6 * sample.BootS);
            double noticeS = (waitUs / 1e6) + mission.Plan.DepartS - mission.Plan.FleetStartS;
            blocker = order.PlanId != mission.PlanId ? Blocker.OtherPlan
                : noticeS < StartOrder.NoticeS ? Blocker.TooLate
                : waitUs > 1e6 * StartOrder.LongestWaitS ? Blocker.TooFarAhead
                : Blocker.None;
            if (blocker == Blocker.None)
            {
                var start = new AcceptedStart(order, time, mission.Plan.DepartS - noticeS, _autopilot, sample);
                _sortie = mission is UnicycleMission unicycle
                    ? new UnicycleSortie(unicycle, start, announce)
                    : new MulticopterSortie((MulticopterMission)mission, start, controller, announce);
                announce(new FlightEvent(EventKind.StartAccepted, noticeS));
            }
        }

        // The ground tries a refused start a few times, under new stamps.
        if (blocker != Blocker.None && (order.FleetStartUnixUs, blocker) != (_refusedUnixUs, _refusal))
        {
            announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        }

        (_refusedUnixUs, _refusal) = (order.FleetStartUnixUs, blocker);
    }
}
