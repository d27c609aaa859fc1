using SafePath.Mavlink;

namespace SafePath.Onboard.Tests;

/// <summary>One direction of a link, which can change, drop, double and hold back frames.</summary>
internal sealed class Cable
{
    private readonly List<Func<Frame, byte[]>> _changes = [];
    private readonly Queue<(byte[] Bytes, TimeSpan At)> _underWay = new();

    public bool IsCut { get; set; }

    public double DelayS { get; set; }

    public uint? DoubledId { get; set; }

    /// <param name="change">Null drops the message.</param>
    public void Change<T>(Func<T, T?> change)
        where T : struct, IMessage<T> => _changes.Add(frame =>
            !frame.TryRead(out T message) ? null
            : change(message) is { } changed ? Frame.Pack(new byte[Frame.MaxLength], changed, frame.Sender, frame.Sequence).Bytes.ToArray()
            : []);

    public void Drop<T>()
        where T : struct, IMessage<T> => Change<T>(_ => null);

    /// <summary>The latest change that concerns a frame decides.</summary>
    public void Take(Frame frame, TimeSpan now)
    {
        byte[] bytes = null;
        for (int i = _changes.Count - 1; i >= 0 && bytes is null; i--)
        {
            bytes = _changes[i](frame);
        }

        for (int copies = IsCut ? 0 : frame.MessageId == DoubledId ? 2 : 1; copies > 0; copies--)
        {
            _underWay.Enqueue((bytes ?? frame.Bytes.ToArray(), now));
        }
    }

    public void Deliver(ILink to, TimeSpan now)
    {
        while (_underWay.TryPeek(out var next) && (now - next.At).TotalSeconds >= DelayS)
        {
            to.Send(_underWay.Dequeue().Bytes);
        }
    }
}
