using SafePath.Mavlink;

namespace SafePath.Sitl.BuiltIn;

/// <summary>The autopilot's end of one link: who has been heard on it, what it streams, and what waits to be forwarded to it.</summary>
internal sealed class AutopilotPort
{
    // Two full FTP frames fit. PX4 drops the rest of a burst without a word.
    private const int ForwardQueueBytes = 583;
    private const int SignatureLength = 13;

    private readonly DelayedLink _link;
    private readonly SimulatedClock _clock;
    private readonly Telemetry _telemetry;
    private readonly Schedule[] _streams;
    private readonly List<Address> _heard = [];
    private readonly Queue<byte[]> _forwarded = new();
    private int _forwardedBytes;

    public AutopilotPort(DelayedLink link, Address self, SimulatedClock clock, Telemetry telemetry, bool isCompanion, Noise noise)
    {
        (_link, _clock, _telemetry) = (link, clock, telemetry);
        Endpoint = new MavlinkEndpoint(link, self);
        _streams =
        [
            .. Telemetry.Streams.Where(stream => telemetry.Offers(stream.Id))
                .Select(stream => new Schedule(stream.Id, isCompanion ? stream.CompanionHz : stream.GroundHz)),
        ];
        foreach (ref var stream in _streams.AsSpan())
        {
            // The autopilot has been running for a while, so each stream is somewhere in its period.
            stream.Restart(stream.DefaultUs, clock.BootUs + (long)noise.Between(0, stream.DefaultUs));
        }
    }

    public MavlinkEndpoint Endpoint { get; }

    /// <summary>See <see cref="AutopilotSettings.IsRecorded"/>.</summary>
    public bool BlanksPositions { get; init; }

    public bool HasHeardAnyone => _heard.Count > 0;

    public bool HasData => _link.HasData;

    /// <summary>Forgets who was heard and what rates they asked for.</summary>
    public void Reboot()
    {
        _heard.Clear();
        foreach (ref var stream in _streams.AsSpan())
        {
            stream.Restart(stream.DefaultUs, _clock.BootUs);
        }
    }

    public void Hear(Address sender)
    {
        if (!_heard.Contains(sender))
        {
            _heard.Add(sender);
        }
    }

    public bool HasHeard(Address target)
    {
        foreach (var sender in _heard)
        {
            if (target.System == 0 || sender.Accepts(target.System, target.Component))
            {
                return true;
            }
        }

        return false;
    }

    public void Forward(Frame frame)
    {
        if (_forwardedBytes + frame.Bytes.Length <= ForwardQueueBytes)
        {
            var bytes = frame.Bytes.ToArray();

            // PX4 keeps the signed flag but loses the signature.
            bytes.AsSpan(bytes.Length - (frame.IsSigned ? SignatureLength : 0)).Clear();
            _forwarded.Enqueue(bytes);
            _forwardedBytes += bytes.Length;
        }
    }

    public void SendOneForwarded()
    {
        if (_forwarded.TryDequeue(out var bytes))
        {
            _forwardedBytes -= bytes.Length;
            _link.Send(bytes);
        }
    }

    /// <param name="id">The message.</param>
    /// <param name="intervalUs">Below 0 for never, 0 for the default.</param>
    public bool SetInterval(uint id, long intervalUs)
    {
        var index = Array.FindIndex(_streams, stream => stream.Id == id);
        if (index < 0 || id == Heartbeat.Info.Id)
        {
            return false;
        }

        _streams[index].Restart(intervalUs == 0 ? _streams[index].DefaultUs : intervalUs, _clock.BootUs);
        return true;
    }

    public void SendDueStreams()
    {
        var nowUs = _clock.BootUs;
        foreach (ref var stream in _streams.AsSpan())
        {
            if (nowUs >= stream.DueUs && _telemetry.Edition(stream.Id) is var edition && edition != stream.Edition)
            {
                stream.Edition = edition;

                // The rate is kept on average, so 50 Hz comes as gaps of 16 and 24 ms.
                stream.DueUs = Math.Max(stream.DueUs + stream.IntervalUs, nowUs);
                Send(stream);
            }
        }
    }

    private void Send(in Schedule stream)
    {
        if (_link.IsFull)
        {
            return;
        }

        if (BlanksPositions && (stream.Id == GlobalPositionInt.Info.Id || stream.Id == LocalPositionNed.Info.Id))
        {
            _link.SendBlank();
        }
        else
        {
            _telemetry.Send(stream.Id, Endpoint);
        }
    }

    private struct Schedule(uint id, double defaultHz)
    {
        public readonly uint Id = id;
        public readonly long DefaultUs = defaultHz > 0 ? (long)(1e6 / defaultHz) : 0;
        public long IntervalUs;
        public long DueUs;
        public long Edition;

        public void Restart(long intervalUs, long firstUs) => (IntervalUs, DueUs) = (intervalUs, intervalUs > 0 ? firstUs : long.MaxValue);
    }
}
