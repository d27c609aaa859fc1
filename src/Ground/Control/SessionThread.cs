using SafePath.Ground.Fleet;

namespace SafePath.Ground.Control;

/// <summary>Steps a session in the background, and lets any thread give it orders and await their end.</summary>
internal sealed class SessionThread
{
    private readonly GroundSession _session;
    private readonly Mailbox _mailbox = new();
    private readonly Lock _gate = new();
    private readonly Task _loop;
    private volatile bool _isClosing;

    /// <summary>The end of the operation under way. An abort that takes its place inherits it.</summary>
    private TaskCompletionSource<FleetSnapshot>? _end;
    private CancellationToken _cancellation;

    /// <param name="session">Is disposed when the thread ends.</param>
    public SessionThread(GroundSession session)
    {
        _session = session;
        _loop = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public Task<T> Ask<T>(Func<FleetClient, T> answer)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isClosing, typeof(GroundStation));
            return _mailbox.Ask(() => answer(_session.Fleet));
        }
    }

    /// <summary>Gives the fleet as it is once the client is no longer busy.</summary>
    public Task<FleetSnapshot> Order(Action<FleetClient> begin, CancellationToken cancellation) => Ask(fleet =>
    {
        if (cancellation.IsCancellationRequested)
        {
            return Task.FromCanceled<FleetSnapshot>(cancellation);
        }

        begin(fleet);
        if (_end is null)
        {
            (_end, _cancellation) = (new(TaskCreationOptions.RunContinuationsAsynchronously), cancellation);
        }

        return _end.Task;
    }).Unwrap();

    /// <summary>A countdown that nobody watches any longer is stood down, and an abort is seen through.</summary>
    public Task CloseAsync()
    {
        lock (_gate)
        {
            _isClosing = true;
        }

        return _loop;
    }

    private void Run()
    {
        using (_session)
        {
            // One more turn after the closing answers all that was asked before it.
            for (bool isLast = false; !isLast;)
            {
                isLast = _isClosing;
                Turn();
            }
        }
    }

    private void Turn()
    {
        try
        {
            _mailbox.Serve();
            _session.Step();
            _end?.SetResult(_session.Finish(Meanwhile, _cancellation));
        }
        catch (Exception error)
        {
            // The loop goes on, since a start must still be stood down, and a flight may need it for an abort.
            _end?.SetException(error);
            _session.Fleet.Cancel();
        }

        _end = null;
    }

    private void Meanwhile()
    {
        _mailbox.Serve();
        if (_isClosing)
        {
            _session.Fleet.Cancel();
        }
    }
}
