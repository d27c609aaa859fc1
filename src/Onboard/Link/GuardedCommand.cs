using SafePath.Mavlink;

namespace SafePath.Onboard.Link;

/// <summary>
/// Sends a mode or arming command only on a fresh report of the mode. The one frame that told of a take-over may have been lost,
/// so each copy first asks for a heartbeat, and the flight core, which sees that before the copy leaves, can still withdraw it.
/// </summary>
internal sealed class GuardedCommand(IMessageSender sender, Address autopilot)
{
    private const int Attempts = 3;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(0.15);

    private readonly CommandClient _client = new(sender, autopilot, new RetryPolicy(Timeout, 1));
    private CommandLong? _command;
    private int _attempts;
    private TimeSpan? _askedAt;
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
        _modeIsFresh |= frame.Sender == autopilot && (frame.MessageId == Heartbeat.Info.Id || frame.MessageId == CurrentMode.Info.Id);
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

        (_askedAt, _modeIsFresh) = (now, false);
        CommandLong request = Commands.RequestMessage(Heartbeat.Info.Id);
        sender.Send(request with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
    }
}
