using SafePath.Mavlink;

namespace SafePath.Ground.Fleet;

/// <summary>One of the ground's links. If it breaks, the others go on.</summary>
/// <param name="url">Gives its name and its rate.</param>
internal sealed class GroundLink(ILink link, LinkUrl? url = null) : IMessageSender
{
    private readonly MavlinkEndpoint _endpoint = new(link, Own);

    /// <summary>Not 255/190, which is QGroundControl's: on a shared radio each would get the other's answers.</summary>
    public static Address Own => new(255, 25);

    public Address Self => Own;

    public LinkLoad Load { get; } = new(url?.ToString() ?? "The link", url?.BytesPerS);

    public string? Fault { get; private set; }

    public bool Send<T>(in T message)
        where T : struct, IMessage<T> => Fault is null && _endpoint.Send(message);

    public bool TryReceive(out Frame frame)
    {
        frame = default;
        try
        {
            return Fault is null && _endpoint.TryReceive(out frame);
        }
        catch (IOException error)
        {
            Fault = error.Message;
            return false;
        }
    }
}
