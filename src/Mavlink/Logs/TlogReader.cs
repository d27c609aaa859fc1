using System.Buffers.Binary;

namespace SafePath.Mavlink;

/// <summary>
/// Reads a telemetry log. Damage, and a last record cut short by a power loss, are stepped over and show in
/// <see cref="Counters"/>; a file that is no tlog gives no frames. The caller owns the stream.
/// </summary>
public sealed class TlogReader(Stream stream)
{
    private const int StampLength = sizeof(long);
    private const int MaxRecord = StampLength + Frame.MaxLength;

    // The year 2200. Junk seldom passes for a time before it, which backs up the weak check on unknown messages.
    private const ulong MaxUnixUs = 7_258_118_400_000_000;

    private readonly byte[] _buffer = new byte[65536];
    private int _start;
    private int _end;
    private bool _ended;
    private FrameCounters _counters;

    public FrameCounters Counters => _counters;

    /// <summary>The next record, of a known message or not. The frame is valid until the next call.</summary>
    public bool TryRead(out long unixUs, out Frame frame)
    {
        for (var bytes = Unread(); !bytes.IsEmpty; bytes = Unread())
        {
            var length = 0;
            var stamped = bytes.Length > StampLength && BinaryPrimitives.ReadUInt64BigEndian(bytes) < MaxUnixUs;
            if (_counters.Count(stamped ? Frame.Inspect(bytes[StampLength..], out length) : Candidate.Junk))
            {
                _start += StampLength + length;
                unixUs = BinaryPrimitives.ReadInt64BigEndian(bytes);
                frame = new Frame(bytes.Slice(StampLength, length));
                return true;
            }

            _start++;
        }

        unixUs = 0;
        frame = default;
        return false;
    }

    private ReadOnlySpan<byte> Unread()
    {
        if (!_ended && _end - _start < MaxRecord)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            _end += stream.ReadAtLeast(_buffer.AsSpan(_end), MaxRecord, throwOnEndOfStream: false);
            _ended = _end < MaxRecord;
        }

        return _buffer.AsSpan(_start.._end);
    }
}
