using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>One end of a link in virtual time, for one thread. Bytes arrive once the simulated clock has passed their delay.</summary>
internal sealed class DelayedLink : ILink
{
    private readonly Line _in;
    private readonly Line _out;

    private DelayedLink(Line incoming, Line outgoing) => (_in, _out) = (incoming, outgoing);

    public bool HasData => _in.HasData;

    /// <summary>The other end has stopped reading, so more frames would be dropped.</summary>
    public bool IsFull => _out.IsFull;

    public static (DelayedLink A, DelayedLink B) CreatePair(SimulatedClock clock, LinkDelay delay, Noise noise)
    {
        Line there = new(clock, delay, noise.Split()), back = new(clock, delay, noise.Split());
        return (new DelayedLink(back, there), new DelayedLink(there, back));
    }

    public bool Send(ReadOnlySpan<byte> bytes) => _out.Write(bytes);

    /// <summary>Holds up what follows as a frame would, and delivers nothing.</summary>
    public void SendBlank() => _out.Write([]);

    public int Receive(Span<byte> buffer) => _in.Read(buffer);

    /// <summary>Returns at once, since waiting cannot advance virtual time.</summary>
    public bool WaitForData(TimeSpan timeout) => HasData;

    public void Dispose()
    {
    }

    private sealed class Line(SimulatedClock clock, LinkDelay delay, Noise noise)
    {
        private const int Capacity = 16384;

        private readonly byte[] _bytes = new byte[Capacity];
        private readonly Queue<(long DueUs, int Length)> _underWay = new();
        private long _nextDueUs = long.MaxValue;
        private int _arrived;
        private int _count;

        public bool HasData => _arrived > 0 || _nextDueUs <= clock.BootUs;

        public bool IsFull => _count > Capacity - Frame.MaxLength;

        public bool Write(ReadOnlySpan<byte> bytes)
        {
            if (!bytes.TryCopyTo(_bytes.AsSpan(_count)))
            {
                return false;
            }

            _count += bytes.Length;
            _underWay.Enqueue((clock.BootUs + (long)(1e6 * (delay.LatencyS + noise.Between(0, delay.JitterS))), bytes.Length));
            _nextDueUs = _underWay.Peek().DueUs;
            return true;
        }

        public int Read(Span<byte> buffer)
        {
            if (!HasData)
            {
                return 0;
            }

            while (_nextDueUs <= clock.BootUs)
            {
                _arrived += _underWay.Dequeue().Length;
                _nextDueUs = _underWay.TryPeek(out var next) ? next.DueUs : long.MaxValue;
            }

            var count = Math.Min(_arrived, buffer.Length);
            _bytes.AsSpan(0, count).CopyTo(buffer);
            _bytes.AsSpan(count.._count).CopyTo(_bytes);
            (_arrived, _count) = (_arrived - count, _count - count);
            return count;
        }
    }
}
