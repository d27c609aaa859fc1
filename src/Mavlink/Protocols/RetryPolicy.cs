namespace SafePath.Mavlink;

/// <summary>How long to wait for each answer, and how often to send in all.</summary>
public sealed record RetryPolicy
{
    public RetryPolicy(TimeSpan timeout, int attempts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(timeout, TimeSpan.Zero);
        ArgumentOutOfRangeException.ThrowIfLessThan(attempts, 1);
        (Timeout, Attempts) = (timeout, attempts);
    }

    public static RetryPolicy Default { get; } = new(TimeSpan.FromMilliseconds(500), 5);

    public TimeSpan Timeout { get; }

    public int Attempts { get; }
}

public enum RequestState
{
    Idle,
    Pending,
    Succeeded,
    Refused,

    /// <summary>No final answer came. The request may have taken effect all the same.</summary>
    TimedOut,
}

/// <summary>The timer of one request, made when it is first sent.</summary>
internal struct Retries(RetryPolicy policy, TimeSpan sentAt)
{
    private TimeSpan _deadline = sentAt + policy.Timeout;

    public int Sent { get; private set; } = 1;

    public readonly bool IsDue(TimeSpan now) => now >= _deadline;

    /// <summary>Books another attempt if one is left.</summary>
    public bool TryAgain(TimeSpan now)
    {
        if (Sent == policy.Attempts)
        {
            return false;
        }

        Sent++;
        _deadline = now + policy.Timeout;
        return true;
    }
}
