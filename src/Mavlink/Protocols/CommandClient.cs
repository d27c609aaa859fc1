namespace SafePath.Mavlink;

/// <summary>
/// Sends one command at a time and repeats it until any answer comes. An answer names only the command's number,
/// so confirm what matters, such as mode and arming, from the heartbeat.
/// </summary>
public sealed class CommandClient(IMessageSender sender, Address target, RetryPolicy? policy = null)
{
    private static readonly TimeSpan ProgressTimeout = TimeSpan.FromSeconds(5);

    private readonly RetryPolicy _policy = policy ?? RetryPolicy.Default;
    private CommandLong _command;
    private Retries _retries;
    private int _acceptances;
    private TimeSpan _finalAnswerBy;

    public RequestState State { get; private set; }

    public MavCommand Command => _command.Command;

    /// <summary>The latest answer to this command, if any.</summary>
    public MavResult? Result { get; private set; }

    /// <summary>Sends a command, and gives up the one before if it is still pending.</summary>
    /// <param name="command">See <see cref="Commands"/>.</param>
    /// <param name="now">Monotonic time.</param>
    /// <param name="retry">For this command only. PX4 takes a mode command, even a repeated one, as leave to end a failsafe.</param>
    public void Start(in CommandLong command, TimeSpan now, RetryPolicy? retry = null)
    {
        _command = command with { TargetSystem = target.System, TargetComponent = target.Component, Confirmation = 0 };
        _retries = new Retries(retry ?? _policy, now);
        (State, Result, _acceptances) = (RequestState.Pending, null, 0);
        sender.Send(_command);
    }

    /// <summary>Stops repeating. What was already sent may still take effect.</summary>
    public void Cancel() => State = RequestState.Idle;

    public void Handle(Frame frame, TimeSpan now)
    {
        if (State != RequestState.Pending || !frame.TryRead(out CommandAck ack) || frame.Sender != target
            || ack.Command != Command || !sender.Self.Accepts(ack.TargetSystem, ack.TargetComponent))
        {
            return;
        }

        Result = ack.Result;
        if (ack.Result == MavResult.InProgress)
        {
            _finalAnswerBy = now + ProgressTimeout;
        }
        else if (ack.Result != MavResult.Accepted)
        {
            State = RequestState.Refused;
        }
        else if (Command == MavCommand.SetMode && ++_acceptances <= _retries.Sent)
        {
            // Newer PX4 accepts each copy on receipt and gives its verdict after that. Older PX4 answers once.
            _finalAnswerBy = now + _policy.Timeout;
        }
        else
        {
            State = RequestState.Succeeded;
        }
    }

    public void Update(TimeSpan now)
    {
        if (State != RequestState.Pending || !(Result is null ? _retries.IsDue(now) : now >= _finalAnswerBy))
        {
            return;
        }

        if (Result is null && _retries.TryAgain(now))
        {
            sender.Send(_command with { Confirmation = (byte)Math.Min(_retries.Sent - 1, byte.MaxValue) });
        }
        else
        {
            State = Result == MavResult.Accepted ? RequestState.Succeeded : RequestState.TimedOut;
        }
    }
}
