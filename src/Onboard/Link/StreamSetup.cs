using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Link;

/// <summary>Asks the autopilot for the telemetry that the service needs, again and again for as long as it is missing.</summary>
internal sealed class StreamSetup(IMessageSender sender, Address autopilot)
{
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(2);

    private readonly CommandClient _client = new(sender, autopilot, new RetryPolicy(TimeSpan.FromSeconds(0.3), 2));
    private int _next;
    private TimeSpan _repeatAt;
    private (double PeriodS, int Reboots) _askedFor;

    public void Handle(Frame frame, TimeSpan now) => _client.Handle(frame, now);

    public void Update(TimeSpan now, in AutopilotState state, double controlPeriodS)
    {
        _client.Update(now);

        // The kinematic vehicle sends what is needed unasked.
        if (!state.Heard || state.Kind == VehicleKind.Kinematic || _client.State == RequestState.Pending)
        {
            return;
        }

        if (Request(_next, controlPeriodS) is { } command)
        {
            _askedFor = _next++ == 0 ? (controlPeriodS, state.Reboots) : _askedFor;
            _repeatAt = now + RepeatAfter;
            _client.Start(command, now);
        }
        else if (_askedFor != (controlPeriodS, state.Reboots) || (now >= _repeatAt && !state.Armed && IsMissing(state, controlPeriodS)))
        {
            _next = 0;
        }
    }

    private static bool IsMissing(in AutopilotState state, double controlPeriodS) =>
        state is { Origin: null } or { Landed: null } or { EstimatorReady: null } or { HasFix: null } or { BatteryPercent: null }
            or { UnixMinusBootUs: null }
        || !(state.StatePeriodS <= 1.2 * controlPeriodS && state.ModePeriodS <= 1);

    private static CommandLong? Request(int index, double controlPeriodS) => index switch
    {
        0 => Commands.SetMessageInterval(Odometry.Info.Id, TimeSpan.FromSeconds(controlPeriodS)),

        // The heartbeat shows a change of mode only once a second. PX4 sends this one on a change, if the interval has passed.
        1 => Commands.SetMessageInterval(CurrentMode.Info.Id, TimeSpan.FromSeconds(0.02)),
        2 => Commands.SetMessageInterval(ExtendedSysState.Info.Id, TimeSpan.FromSeconds(0.2)),
        3 => Commands.SetMessageInterval(EstimatorStatus.Info.Id, TimeSpan.FromSeconds(0.1)),
        4 => Commands.SetMessageInterval(SystemTime.Info.Id, TimeSpan.FromSeconds(0.25)),
        5 => Commands.SetMessageInterval(GpsRawInt.Info.Id, TimeSpan.FromSeconds(0.05)),
        6 => Commands.SetMessageInterval(SysStatus.Info.Id, TimeSpan.FromSeconds(0.2)),
        7 => Commands.RequestMessage(GpsGlobalOrigin.Info.Id),
        _ => null,
    };
}
