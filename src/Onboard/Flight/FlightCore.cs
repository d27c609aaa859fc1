using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

/// <summary>
/// Every decision of the onboard service, as one step function. It owns no socket, thread or clock.
/// Only an <see cref="ISortie"/> commands the autopilot, and only an accepted start makes one.
/// </summary>
internal sealed class FlightCore(Controller controller, Action<FlightEvent> announce)
{
    /// <summary>Plan time runs on the autopilot's crystal from the start on, so a long wait would use up the clock error.</summary>
    private const long LongestWaitUs = 600_000_000;

    private AutopilotState _autopilot;
    private (StateSample Sample, TimeSpan At)? _latest;
    private ISortie? _sortie;
    private StartOrder? _refused;
    private Blocker _refusal;

    public Mission? Mission { get; private set; }

    /// <summary>False from an accepted start to the end of its flight, and whenever the vehicle is armed.</summary>
    public bool CanLoad => !IsBusy && !_autopilot.Armed;

    private bool IsBusy => _sortie is { Phase: not FlightPhase.Idle };

    /// <summary>Why a table of this profile is not for this vehicle, as far as that is known yet.</summary>
    public Blocker Mismatch(VehicleProfile profile) => Preflight.Mismatch(profile, _autopilot);

    public void Load(Mission mission)
    {
        Mission = CanLoad ? mission : throw new InvalidOperationException("A plan cannot be changed in flight.");

        // The last flight's outcome says nothing of this plan.
        _sortie = null;
        announce(new FlightEvent(EventKind.PlanStored));
    }

    public FlightCommand Step(in Observation observation)
    {
        _autopilot = observation.Autopilot;
        _latest = observation.Sample is { } sample ? (sample, observation.Now) : _latest;
        if (observation.Start is { } order && order != _sortie?.Order)
        {
            Consider(order, observation.Now);
        }

        return _sortie?.Step(observation) ?? default;
    }

    public VehicleStatus Status(TimeSpan now) => new(
        _sortie?.Phase ?? FlightPhase.Idle,
        FirstBlocker(now),
        _refusal,
        _sortie?.Outcome ?? FlightOutcome.None,
        _sortie?.GuaranteeHeld ?? false,
        Mission?.PlanId ?? 0,
        _sortie?.Order.FleetStartUnixUs ?? 0,
        _sortie?.PlanMinusBootS ?? 0);

    private Blocker FirstBlocker(TimeSpan now) =>
        IsBusy ? Blocker.Busy
        : Mission is UnicycleMission && _autopilot.Kind == VehicleKind.Kinematic && controller != Controller.Table ? Blocker.NoOwnLoop
        : Preflight.FirstBlocker(Mission, _autopilot, now - _latest?.At <= StateSample.LongestSilence ? _latest?.Sample : null);

    private void Consider(StartOrder order, TimeSpan now)
    {
        Blocker blocker = FirstBlocker(now);
        if (blocker == Blocker.None
            && Mission is { } mission
            && _latest is { Sample.BootS: var bootS }
            && _autopilot.UnixMinusBootUs is { } offsetUs)
        {
            double waitUs = (double)order.FleetStartUnixUs - offsetUs - (1e6 * bootS);
            double noticeS = (waitUs / 1e6) + mission.Plan.DepartS - mission.Plan.FleetStartS;
            blocker = order.PlanId != mission.PlanId ? Blocker.OtherPlan
                : noticeS < StartOrder.NoticeS ? Blocker.TooLate
                : waitUs > LongestWaitUs ? Blocker.TooFarAhead
                : Blocker.None;
            if (blocker == Blocker.None)
            {
                double planS = mission.Plan.DepartS - noticeS;
                _sortie = mission is UnicycleMission unicycle
                    ? new UnicycleSortie(unicycle, order, planS, planS - bootS, announce)
                    : new MulticopterSortie((MulticopterMission)mission, order, planS, planS - bootS, controller, announce);
                announce(new FlightEvent(EventKind.StartAccepted, noticeS));
            }
        }

        // The ground repeats its order until it hears back.
        if (blocker != Blocker.None && (order, blocker) != (_refused, _refusal))
        {
            announce(new FlightEvent(EventKind.StartRefused, Blocker: blocker));
        }

        (_refused, _refusal) = (order, blocker);
    }
}
