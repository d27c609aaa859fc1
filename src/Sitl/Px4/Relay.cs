using SafePath.Mavlink;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Px4;

/// <summary>Puts a <see cref="FaultyLink"/> between a real PX4 and a real service, on loopback, with a thread for each direction.</summary>
internal sealed class Relay : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(10);

    private readonly FaultyLink _link;
    private readonly ILink _toService;
    private readonly Lock _lock = new();
    private readonly byte[] _buffer = new byte[1024];
    private readonly Thread[] _threads;
    private volatile bool _disposed;

    /// <param name="link">Is disposed with this.</param>
    public Relay(FaultyLink link)
    {
        var ports = Px4Ports.FreePair();
        (_link, ServiceUrl, _toService) = (link, ports.Url, new PortPair(ports.Peer, ports.Px4).Url.Open());
        _threads = [Carry(link, _toService, link.Pump), Carry(_toService, link, () => { })];
    }

    /// <summary>For the service to open.</summary>
    public LinkUrl ServiceUrl { get; }

    public void Dispose()
    {
        _disposed = true;
        Array.ForEach(_threads, thread => thread.Join());
        _toService.Dispose();
        _link.Dispose();
    }

    private Thread Carry(ILink from, ILink to, Action prepare)
    {
        var thread = new Thread(() =>
        {
            for (; !_disposed; from.WaitForData(LongestWait))
            {
                lock (_lock)
                {
                    prepare();
                    for (int count; (count = from.Receive(_buffer)) > 0;)
                    {
                        to.Send(_buffer.AsSpan(0, count));
                    }
                }
            }
        })
        { IsBackground = true, Name = "relay" };
        thread.Start();
        return thread;
    }
}
