namespace SafePath.Onboard.Logging;

/// <summary>
/// Bytes on their way from one thread to one other, in batches that go whole or not at all. It takes no lock, so neither thread can
/// hold up the other. Positions count all bytes ever queued.
/// </summary>
internal sealed class LogQueue(int capacityBytes)
{
    private readonly byte[] _ring = new byte[capacityBytes];
    private long _added;
    private long _committed;
    private long _taken;
    private bool _overflowed;

    public long Committed => Volatile.Read(ref _committed);

    public long Taken => Volatile.Read(ref _taken);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        _overflowed |= _added + bytes.Length - Taken > _ring.Length;
        if (!_overflowed)
        {
            int at = (int)(_added % _ring.Length), first = Math.Min(bytes.Length, _ring.Length - at);
            bytes[..first].CopyTo(_ring.AsSpan(at));
            bytes[first..].CopyTo(_ring);
            _added += bytes.Length;
        }
    }

    /// <summary>Ends a batch. False if it did not fit, and was dropped.</summary>
    public bool Commit()
    {
        bool fitted = !_overflowed;
        (_added, _overflowed) = (fitted ? _added : _committed, false);
        Volatile.Write(ref _committed, _added);
        return fitted;
    }

    /// <summary>The next bytes before a committed position, as far as they lie in one piece.</summary>
    public ReadOnlySpan<byte> Peek(long until)
    {
        int at = (int)(_taken % _ring.Length);
        return _ring.AsSpan(at, (int)Math.Min(until - _taken, _ring.Length - at));
    }

    public void Take(int count) => Volatile.Write(ref _taken, _taken + count);
}
