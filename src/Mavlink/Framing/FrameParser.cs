namespace SafePath.Mavlink;

/// <param name="Frames">Frames delivered.</param>
/// <param name="UnknownFrames">Those of them whose message this library cannot decode.</param>
/// <param name="BadChecksums">Frames of a known message that were dropped as damaged.</param>
/// <param name="UnknownFlags">Headers dropped for an incompatibility flag other than signing.</param>
/// <param name="SkippedBytes">Bytes that were part of no delivered frame.</param>
public record struct FrameCounters(long Frames, long UnknownFrames, long BadChecksums, long UnknownFlags, long SkippedBytes)
{
    /// <summary>Counts a candidate, and returns whether it is a frame. If not, one byte is taken as skipped.</summary>
    internal bool Count(Candidate candidate)
    {
        var isFrame = candidate is Candidate.Known or Candidate.Unknown;
        Frames += isFrame ? 1 : 0;
        SkippedBytes += isFrame ? 0 : 1;
        UnknownFrames += candidate == Candidate.Unknown ? 1 : 0;
        BadChecksums += candidate == Candidate.BadChecksum ? 1 : 0;
        UnknownFlags += candidate == Candidate.UnknownFlags ? 1 : 0;
        return isFrame;
    }
}

/// <summary>Finds frames in a byte stream. A false start costs one byte, so a good frame behind it is not lost.</summary>
public sealed class FrameParser
{
    private readonly byte[] _buffer = new byte[4096];
    private int _start;
    private int _end;
    private FrameCounters _counters;

    public FrameCounters Counters => _counters;

    /// <summary>Takes as many bytes as fit and returns their number. There is always room once <see cref="TryRead"/> has said no.</summary>
    public int Append(ReadOnlySpan<byte> bytes)
    {
        var free = FreeSpace();
        var count = Math.Min(bytes.Length, free.Length);
        bytes[..count].CopyTo(free);
        _end += count;
        return count;
    }

    public bool TryRead(out Frame frame)
    {
        for (; _start < _end; _start++)
        {
            var bytes = _buffer.AsSpan(_start.._end);
            var candidate = Frame.Inspect(bytes, out var length);
            if (candidate is Candidate.Unknown or Candidate.PartialUnknown)
            {
                candidate = YieldToKnownFrame(bytes, length, candidate);
            }

            if (candidate is Candidate.Partial or Candidate.PartialUnknown)
            {
                break;
            }

            if (_counters.Count(candidate))
            {
                _start += length;
                frame = new Frame(bytes[..length]);
                return true;
            }
        }

        frame = default;
        return false;
    }

    internal bool AppendFrom(ILink link)
    {
        var count = link.Receive(FreeSpace());
        _end += count;
        return count > 0;
    }

    // An unknown message is only weakly checked, so a fully checked frame that starts inside it proves it false.
    private static Candidate YieldToKnownFrame(ReadOnlySpan<byte> bytes, int length, Candidate candidate)
    {
        for (var i = 1; i < Math.Min(length, bytes.Length); i++)
        {
            switch (Frame.Inspect(bytes[i..], out _))
            {
                case Candidate.Known:
                    return Candidate.Junk;
                case Candidate.Partial:
                    candidate = Candidate.Partial;
                    break;
            }
        }

        return candidate;
    }

    private Span<byte> FreeSpace()
    {
        if (_start > 0)
        {
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
        }

        return _buffer.AsSpan(_end);
    }
}
