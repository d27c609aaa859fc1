using SafePath.Mavlink;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Sends a mode or arming command only on a fresh report of the mode. The one frame that told of a take-over may have been lost,
/// so each copy first asks for a heartbeat, and the flight core, which sees that before the copy leaves, can still withdraw it.
/// A report counts only if it follows the echo of a TIMESYNC sent with the request: an earlier one may have been queued.
/// </summary>
internal sealed class GuardedCommand(IMessageSender sender, Address autopilot)
{
    private const int Attempts = 3;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(0.15);

    private readonly CommandClient _client = new(sender, autopilot, new RetryPolicy(Timeout, 1));
    private CommandLong? _command;
    private int _attempts;
    private TimeSpan? _askedAt;
    private long _tokenNs;
    private bool _isEchoed;
    private bool _modeIsFresh;

    public void Start(CommandLong command, TimeSpan now)
    {
        (_command, _attempts) = (command, 0);
        Ask(now);
    }

    public void Cancel() => _command = null;

    public void Handle(Frame frame, TimeSpan now)
    {
        _client.Handle(frame, now);
        if (frame.Sender == autopilot)
        {
            _isEchoed |= frame.TryRead(out Timesync echo) && echo.RequesterNs == _tokenNs;
            _modeIsFresh |= _isEchoed && (frame.MessageId == Heartbeat.Info.Id || frame.MessageId == CurrentMode.Info.Id);
        }
    }

    public void Update(TimeSpan now)
    {
        if (_command is not { } command)
        {
            return;
        }

        _client.Update(now);
        if (_askedAt is null ? _client.State == RequestState.TimedOut : now - _askedAt > Timeout)
        {
            Ask(now);
        }
        else if (_askedAt is not null && _modeIsFresh)
        {
            _askedAt = null;
            _client.Start(command, now);
        }
    }

    private void Ask(TimeSpan now)
    {
        if (_attempts++ == Attempts)
        {
            Cancel();
            return;
        }

        // The odd nanosecond tells it from the clock's own requests.
        (_askedAt, _tokenNs, _isEchoed, _modeIsFresh) = (now, (now.Ticks * TimeSpan.NanosecondsPerTick) + 1, false, false);
        sender.Send(new Timesync(0, _tokenNs, autopilot.System, autopilot.Component));
        CommandLong request = Commands.RequestMessage(Heartbeat.Info.Id);
        sender.Send(request with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
    }
}
