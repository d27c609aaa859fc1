using SafePath.Mavlink;

namespace SafePath.Onboard.Tests.Fleet;

/// <summary>
/// Brings the built-in autopilot's streams to what PX4 sends with a given MAV_0_RATE, by thinning them or by adding ATTITUDE. What the
/// autopilot forwards comes on top, as in PX4.
/// </summary>
internal sealed class StreamBudget(byte systemId, double bytesPerS)
{
    private const int SavedBytes = 150;

    private readonly byte[] _filler = new byte[Frame.MaxLength];
    private double _spentBytes;

    public bool Allows(Frame frame, double nowS)
    {
        if (frame.Sender != Address.Autopilot(systemId))
        {
            return true;
        }

        bool allowed = _spentBytes < bytesPerS * nowS || frame.MessageId == Heartbeat.Info.Id;
        _spentBytes += allowed ? frame.Bytes.Length : 0;
        return allowed;
    }

    public void Fill(RadioChannel down, double nowS)
    {
        while (_spentBytes + SavedBytes < bytesPerS * nowS)
        {
            var frame = Frame.Pack(_filler, new Attitude(1, 1, 1, 1, 1, 1, 1), Address.Autopilot(systemId), 0);
            _spentBytes += frame.Bytes.Length;
            down.Take(frame, nowS);
        }
    }
}
