using SafePath.Mavlink;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Reads the parameters that preflight checks, and writes none. On the ground it reads them over and over, since a broadcast of a
/// change can be lost. In flight it only listens. PX4 does not answer a name that it lacks, so a parameter counts as absent once
/// several requests for it have each been overtaken by the answer to a later one.
/// </summary>
/// <param name="spacing">Between two requests. The other times follow from it.</param>
internal sealed class ParameterReader(IMessageSender sender, Address autopilot, TimeSpan spacing)
{
    /// <summary>On a link that loses one in ten, a parameter that is there is missed this often once in a million times.</summary>
    private const int MissesOfAbsent = 6;

    private readonly Request[] _requests = new Request[ParameterRules.Names.Count];
    private TimeSpan _askAt;
    private TimeSpan _answeredUpTo = TimeSpan.MinValue;
    private int _probe;

    public static TimeSpan WiredSpacing { get; } = TimeSpan.FromSeconds(0.015);

    /// <summary>A change makes a new one.</summary>
    public Px4Parameters Values { get; private set; } = Px4Parameters.Unread;

    private TimeSpan RefreshAfter => 64 * spacing;

    public void Forget()
    {
        Values = Px4Parameters.Unread;
        Array.Clear(_requests);
    }

    public void Take(in ParamValue reply, TimeSpan now)
    {
        if (Px4Parameters.IndexOf(reply.Name) is not { } index)
        {
            return;
        }

        // An answer does not say which copy of the request it is for, so it vouches only for the first.
        if (_requests[index].FirstAskedAt is { } askedAt && askedAt > _answeredUpTo)
        {
            _answeredUpTo = askedAt;
        }

        _requests[index] = new Request { ReadAt = now, DueAt = now + RefreshAfter };
        Values = Values.With(index, new ParameterReading(reply.Value));
    }

    /// <summary>For a disarmed PX4.</summary>
    public void Update(TimeSpan now)
    {
        if (now < _askAt)
        {
            return;
        }

        _askAt = now + spacing;
        int next = 0;
        for (int i = 0; i < _requests.Length; i++)
        {
            Review(i, now);
            next = _requests[i].DueAt < _requests[next].DueAt ? i : next;
        }

        if ((now >= _requests[next].DueAt ? next : Probe()) is { } index)
        {
            Ask(index, now);
        }
    }

    private void Review(int index, TimeSpan now)
    {
        ref Request request = ref _requests[index];
        if (now - request.ReadAt > 3 * RefreshAfter)
        {
            Values = Values.With(index, default);
        }

        if (request.UncountedAt < _answeredUpTo)
        {
            (request.UncountedAt, request.Misses) = (null, request.Misses + 1);
        }

        // One that has ever been read is not absent, however long it stays silent.
        if (request is { ReadAt: null, Misses: >= MissesOfAbsent })
        {
            Values = Values.With(index, new ParameterReading(IsAbsent: true));
        }
    }

    /// <summary>While a request waits to be overtaken, spare turns go to parameters that are known to answer.</summary>
    private int? Probe()
    {
        _probe = (_probe + 1) % _requests.Length;
        bool waits = Array.Exists(_requests, request => request is { ReadAt: null, UncountedAt: not null, Misses: < MissesOfAbsent });
        return waits && _requests[_probe] is { ReadAt: not null, FirstAskedAt: null } ? _probe : null;
    }

    private void Ask(int index, TimeSpan now)
    {
        ref Request request = ref _requests[index];
        request.FirstAskedAt ??= now;
        request.UncountedAt ??= now;
        request.DueAt = now + (request is { ReadAt: null, Misses: >= MissesOfAbsent } ? RefreshAfter : 8 * spacing);
        sender.Send(new ParamRequestRead(Index: -1, autopilot.System, autopilot.Component, ParameterRules.Names[index]));
    }

    private struct Request
    {
        public TimeSpan? ReadAt;
        public TimeSpan DueAt;

        /// <summary>The first sending since the last answer.</summary>
        public TimeSpan? FirstAskedAt;

        /// <summary>The first sending since the last miss was counted.</summary>
        public TimeSpan? UncountedAt;
        public int Misses;
    }
}
