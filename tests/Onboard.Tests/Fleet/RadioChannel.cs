using SafePath.Mavlink;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>One direction of a radio.</summary>
/// <param name="up">The other direction, if this is the one down.</param>
internal sealed class RadioChannel(int seed, bool isBad, RadioKind kind, RadioChannel up = null)
{
    private const double SerialBytesPerS = 5760;
    private const double BufferS = 2048 / SerialBytesPerS;

    private readonly Random _random = new(seed);
    private readonly PriorityQueue<byte[], double> _underWay = new();
    private readonly double[] _serialBusyUntilS = new double[256];
    private double _busyUntilS;

    public delegate bool Filter(Frame frame);

    /// <summary>A bad one loses a fifth, takes half a second, and doubles or holds back a tenth each.</summary>
    public double DelayS { get; set; } = isBad ? 0.5 : 0.02;

    public Filter Drops { get; set; } = _ => false;

    /// <summary>How often each frame goes on the air.</summary>
    public int Sendings { get; init; } = 1;

    public long Bytes { get; private set; }

    public int Overflows { get; private set; }

    public void Take(Frame frame, double nowS)
    {
        ref double airBusyUntilS = ref (kind.IsUnicast ? up ?? this : this)._busyUntilS;
        ref double serialBusyUntilS = ref _serialBusyUntilS[frame.Sender.System];
        if (Math.Max(airBusyUntilS, serialBusyUntilS) - nowS > BufferS)
        {
            Overflows++;
            return;
        }

        Bytes += frame.Bytes.Length;
        double airS = Sendings * (kind.PacketS + (frame.Bytes.Length / kind.AirBytesPerS));
        airBusyUntilS = InTurn(Math.Max(airBusyUntilS, nowS), airS) + airS;
        double serialS = frame.Bytes.Length / SerialBytesPerS, arrivalS = airBusyUntilS;
        if (kind.SerialPorts > 0)
        {
            serialBusyUntilS = Math.Max(serialBusyUntilS, airBusyUntilS) + serialS;
            arrivalS = serialBusyUntilS + ((kind.SerialPorts - 1) * serialS);
        }

        for (int copies = Drops(frame) || Happens(0.2) ? 0 : Happens(0.1) ? 2 : 1; copies > 0; copies--)
        {
            _underWay.Enqueue(frame.Bytes.ToArray(), arrivalS + DelayS + (Happens(0.1) ? _random.NextDouble() : 0));
        }
    }

    public void Deliver(double nowS, ReadOnlySpan<ILink> receivers)
    {
        while (_underWay.TryPeek(out _, out double dueS) && dueS <= nowS)
        {
            byte[] bytes = _underWay.Dequeue();
            foreach (ILink receiver in receivers)
            {
                receiver.Send(bytes);
            }
        }
    }

    /// <summary>The first time from then on at which this end may transmit for so long.</summary>
    private double InTurn(double fromS, double airS)
    {
        if (kind.TurnS is not { } turnS)
        {
            return fromS;
        }

        double intoRoundS = (fromS + (up is null ? 0 : turnS)) % (2 * turnS);
        return intoRoundS + airS <= turnS ? fromS : fromS + (2 * turnS) - intoRoundS;
    }

    private bool Happens(double chance) => isBad && _random.NextDouble() < chance;
}
