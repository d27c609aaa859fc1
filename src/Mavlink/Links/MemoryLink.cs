namespace SafePath.Mavlink;

/// <summary>One end of a lossless link inside the process. The two ends may be on different threads.</summary>
public sealed class MemoryLink : ILink
{
    private readonly Pipe _in;
    private readonly Pipe _out;

    private MemoryLink(Pipe incoming, Pipe outgoing) => (_in, _out) = (incoming, outgoing);

    /// <param name="capacityBytes">What each direction holds unread before it drops, as a socket would.</param>
    public static (MemoryLink A, MemoryLink B) CreatePair(int capacityBytes = 16384)
    {
        Pipe there = new(capacityBytes), back = new(capacityBytes);
        return (new MemoryLink(back, there), new MemoryLink(there, back));
    }

    public bool Send(ReadOnlySpan<byte> bytes) => _out.Write(bytes);

    public int Receive(Span<byte> buffer) => _in.Read(buffer);

    public bool WaitForData(TimeSpan timeout) => _in.Wait(LinkTimeout.RoundUp(timeout));

    public void Dispose()
    {
    }

    private sealed class Pipe(int capacity)
    {
        private readonly byte[] _bytes = new byte[capacity];
        private volatile int _count;
        private bool _waiting;

        public bool Write(ReadOnlySpan<byte> bytes)
        {
            lock (_bytes)
            {
                if (!bytes.TryCopyTo(_bytes.AsSpan(_count)))
                {
                    return false;
                }

                _count += bytes.Length;
                if (_waiting)
                {
                    Monitor.Pulse(_bytes);
                }

                return true;
            }
        }

        public int Read(Span<byte> buffer)
        {
            if (_count == 0)
            {
                return 0;
            }

            lock (_bytes)
            {
                var count = Math.Min(_count, buffer.Length);
                _bytes.AsSpan(0, count).CopyTo(buffer);
                _bytes.AsSpan(count.._count).CopyTo(_bytes);
                _count -= count;
                return count;
            }
        }

        public bool Wait(TimeSpan timeout)
        {
            lock (_bytes)
            {
                if (_count == 0)
                {
                    _waiting = true;
                    Monitor.Wait(_bytes, timeout);
                    _waiting = false;
                }

                return _count > 0;
            }
        }
    }
}
