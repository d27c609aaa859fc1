using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>Asks the autopilot for the telemetry that the service needs, again and again for as long as it is missing.</summary>
/// <param name="stopsOthers">For a link that nothing else reads. Behind a router, a ground station may need the other streams.</param>
internal sealed class StreamSetup(IMessageSender sender, Address autopilot, bool stopsOthers = false)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(2);

    private readonly CommandClient _client = new(sender, autopilot, new RetryPolicy(TimeSpan.FromSeconds(0.3), 2));
    private int _next;
    private int _stopped;
    private bool _isStopping;
    private TimeSpan _repeatAt;
    private (double PeriodS, int Reboots) _askedFor;

    /// <summary>The streams besides ODOMETRY.</summary>
    public static IReadOnlyList<(MessageInfo Message, double PeriodS)> Others { get; } =
    [
        // The heartbeat shows a change of mode only once a second. PX4 sends this one on a change, if the interval has passed.
        (CurrentMode.Info, 0.02),
        (ExtendedSysState.Info, 0.2),
        (EstimatorStatus.Info, 0.1),
        (SystemTime.Info, 0.25),
        (GpsRawInt.Info, 0.05),
        (OpenDroneIdLocation.Info, GpsClock.LocationPeriodS),
        (SysStatus.Info, 0.2),
    ];

    /// <summary>Everything has been asked for once, and every stream to be stopped has had its answer.</summary>
    public bool IsDone => _askedFor != default && (stopsOthers ? _stopped == UnusedStreams.Ids.Count : _next > Others.Count + 2);

    public void Handle(Frame frame, TimeSpan now) => _client.Handle(frame, now);

    /// <param name="lacksReports">Beyond what the state shows.</param>
    public void Update(TimeSpan now, in AutopilotState state, double controlPeriodS, bool lacksReports = false)
    {
        _client.Update(now);

        if (!state.Heard || _client.State == RequestState.Pending)
        {
            return;
        }

        // A refusal is an answer too: that PX4 has no such stream.
        _stopped += _isStopping && _client.State != RequestState.TimedOut ? 1 : 0;
        _isStopping = false;
        bool isWanting = !state.Armed && (lacksReports || IsMissing(state, controlPeriodS));
        if (Request(_next, controlPeriodS) is { } command)
        {
            _stopped = state.Reboots == _askedFor.Reboots ? _stopped : 0;
            _askedFor = _next++ == 0 ? (controlPeriodS, state.Reboots) : _askedFor;
            _repeatAt = now + RepeatAfter;
            _client.Start(command, now);
        }
        else if (_askedFor != (controlPeriodS, state.Reboots) || (now >= _repeatAt && isWanting))
        {
            _next = 0;
        }
        else if (stopsOthers && !state.Armed && _stopped < UnusedStreams.Ids.Count)
        {
            // Not in flight, since each holds up PX4's receiver, and the setpoints behind it, for some milliseconds.
            _isStopping = true;
            _client.Start(Commands.StopMessage(UnusedStreams.Ids[_stopped]), now);
        }
    }

    private static bool IsMissing(in AutopilotState state, double controlPeriodS) =>
        state is { Origin: null } or { Landed: null } or { EstimatorReady: null } or { HasFix: null } or { BatteryPercent: null }
            or { UnixMinusBootUs: null }
        || !(state.StatePeriodS <= 1.2 * controlPeriodS && state.GuidedIntended is not null);

    private static CommandLong? Request(int index, double controlPeriodS) =>
        index == 0 ? Commands.SetMessageInterval(Odometry.Info.Id, TimeSpan.FromSeconds(controlPeriodS))
        : index <= Others.Count ? Commands.SetMessageInterval(Others[index - 1].Message.Id, TimeSpan.FromSeconds(Others[index - 1].PeriodS))
        : index == Others.Count + 1 ? Commands.RequestMessage(GpsGlobalOrigin.Info.Id)
        : index == Others.Count + 2 ? Commands.RequestMessage(AutopilotVersion.Info.Id)
        : null;
}
