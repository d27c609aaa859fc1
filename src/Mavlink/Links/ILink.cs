namespace SafePath.Mavlink;

/// <summary>Carries bytes, perhaps with loss. One that is broken for good throws <see cref="IOException"/> on receiving.</summary>
public interface ILink : IDisposable
{
    /// <summary>Takes all the bytes or none, without blocking.</summary>
    bool Send(ReadOnlySpan<byte> bytes);

    /// <summary>Copies bytes that have arrived and returns their number, without blocking.</summary>
    int Receive(Span<byte> buffer);

    /// <summary>Blocks until there may be something to receive. False if the time, rounded up to a millisecond, ran out.</summary>
    bool WaitForData(TimeSpan timeout);
}

internal static class LinkTimeout
{
    // The system waits in whole milliseconds. Rounding down would make a caller spin through the last one.
    public static TimeSpan RoundUp(TimeSpan timeout) =>
        TimeSpan.FromMilliseconds((long)Math.Clamp(Math.Ceiling(timeout.TotalMilliseconds), 0, int.MaxValue / 1000));
}
