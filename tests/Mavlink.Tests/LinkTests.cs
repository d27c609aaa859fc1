using System.Net;
using System.Net.Sockets;
using static SafePath.Mavlink.Tests.Wire;

namespace SafePath.Mavlink.Tests;

public class LinkTests
{
    internal static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private static IPEndPoint AnyLoopbackPort => new(IPAddress.Loopback, 0);

    [Theory]
    [InlineData("serial:///dev/ttyAMA0:921600", LinkKind.Serial)]
    [InlineData("serial:///dev/serial/by-path/pci-0000:00:14.0-usb-0:1:57600", LinkKind.Serial)]
    [InlineData("serial://COM3:57600", LinkKind.Serial)]
    [InlineData("udpin://127.0.0.1:14540", LinkKind.UdpIn)]
    [InlineData("udpout://[::1]:14580?localPort=14540", LinkKind.UdpOut)]
    [InlineData("tcpout://localhost:5760", LinkKind.TcpOut)]
    [InlineData("udpout://localhost:18570?localPort=2&bytesPerS=3600", LinkKind.UdpOut)]
    public void A_link_is_written_as_it_was_read(string text, LinkKind kind) =>
        Assert.Equal((kind, text), (LinkUrl.Parse(text).Kind, LinkUrl.Parse(text).ToString()));

    [Theory]
    [InlineData("serial:///dev/ttyUSB0:57600", 5760)]
    [InlineData("serial:///dev/ttyUSB0:57600?bytesPerS=3600", 3600)]
    [InlineData("udpin://127.0.0.1:14550", null)]
    public void A_links_rate_is_as_given_or_follows_from_its_baud_rate(string text, int? bytesPerS) =>
        Assert.Equal(bytesPerS, LinkUrl.Parse(text).BytesPerS);

    [Theory]
    [InlineData("udpin://127.0.0.1:1?bytesPerS=0", "above 0")]
    [InlineData("udpin://127.0.0.1:1?bytesPerS=1&bytesPerS=2", "given once")]
    [InlineData("", "no scheme")]
    [InlineData("/dev/ttyAMA0", "no scheme")]
    [InlineData("udp://:14540", "scheme 'udp' is unknown")]
    [InlineData("serial:///dev/ttyAMA0", "baud rate")]
    [InlineData("serial://:57600", "no device")]
    [InlineData("udpin://:14540", "no valid host")]
    [InlineData("udpin://127.0.0.1:65536", "port from 1 to 65535")]
    [InlineData("udpin://127.0.0.1:1?localPort=2", "only option")]
    [InlineData("udpout://127.0.0.1:1?local=2", "only option")]
    [InlineData("udpout://127.0.0.1:1?localPort=x", "local port")]
    public void A_bad_link_is_refused_with_its_fault(string text, string fault) =>
        Assert.Contains(fault, Assert.Throws<FormatException>(() => LinkUrl.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_link_that_cannot_open_says_why()
    {
        using var folder = new TempFolder();
        using var udp = UdpLink.Listen(AnyLoopbackPort);
        using var deaf = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        deaf.Bind(AnyLoopbackPort);

        static string Failure(string url) => Assert.Throws<IOException>(LinkUrl.Parse(url).Open).Message;
        Assert.Contains("another program", Failure($"udpin://127.0.0.1:{udp.LocalPort}"), StringComparison.Ordinal);
        Assert.Contains("nothing is listening", Failure($"tcpout://{deaf.LocalEndPoint}"), StringComparison.Ordinal);
        Assert.Contains("Cannot open serial://", Failure($"serial://{folder["tty"]}:57600"), StringComparison.Ordinal);
    }

    [Fact]
    public void UDP_answers_whoever_spoke_last_and_an_outgoing_link_hears_only_its_peer()
    {
        using var listener = UdpLink.Listen(AnyLoopbackPort);
        Assert.False(listener.Send([1]));
        Assert.False(listener.WaitForData(Ms(1)));
        for (var restart = 0; restart < 2; restart++)
        {
            using var caller = (UdpLink)LinkUrl.Parse($"udpout://127.0.0.1:{listener.LocalPort}").Open();
            using var stranger = UdpLink.Connect(new IPEndPoint(IPAddress.Loopback, caller.LocalPort));
            stranger.Send([9]);
            caller.Send([1, 2, 3]);
            Assert.Equal([1, 2, 3], Read(listener, 3));
            listener.Send([4]);
            Assert.Equal([4], Read(caller, 1));
        }
    }

    [Fact]
    public void UDP_keeps_a_fixed_local_port_across_restarts()
    {
        using var peer = new UdpClient(AnyLoopbackPort);
        int port;
        using (var first = UdpLink.Connect((IPEndPoint)peer.Client.LocalEndPoint))
        {
            port = first.LocalPort;
        }

        using var second = LinkUrl.Parse($"udpout://{peer.Client.LocalEndPoint}?localPort={port}").Open();
        second.Send([1]);
        IPEndPoint source = null;
        peer.Receive(ref source);
        Assert.Equal(port, source.Port);
    }

    [Fact]
    public void TCP_drops_whole_frames_when_the_peer_stalls_and_reports_a_closed_connection()
    {
        using var listener = new TcpListener(AnyLoopbackPort);
        listener.Start();
        using var link = LinkUrl.Parse($"tcpout://{listener.LocalEndpoint}").Open();
        using var peer = listener.AcceptSocket();
        var frame = Pack(new Odometry(QualityPercent: 1));
        var taken = 0;
        while (link.Send(frame))
        {
            taken++;
        }

        var parser = new FrameParser();
        var buffer = new byte[65536];
        while (parser.Counters.Frames < taken)
        {
            Assert.Equal(0, link.Receive(buffer));
            Assert.True(peer.Poll(Patience, SelectMode.SelectRead));
            Parse(parser, buffer.AsSpan(0, peer.Receive(buffer)));
        }

        Assert.Equal(0, parser.Counters.SkippedBytes);
        peer.Send([7, 8]);
        Assert.Equal([7, 8], Read(link, 2));
        peer.Close();
        Assert.Throws<IOException>(() => Read(link, 1));
    }

    [Fact]
    public async Task A_memory_link_wakes_a_waiting_thread_and_drops_when_full()
    {
        var (near, far) = MemoryLink.CreatePair(capacityBytes: 4);
        var reading = Task.Run(() => Read(far, 3));
        near.Send([1, 2, 3]);

        Assert.Equal([1, 2, 3], await reading);
        Assert.Equal((true, false), (near.Send([1, 2, 3]), near.Send([4, 5])));
    }

    [Fact]
    public void An_endpoint_numbers_its_frames_and_shows_them_to_the_tap()
    {
        var (near, far) = MemoryLink.CreatePair();
        List<(FrameDirection, byte, Address)> seen = [];
        void Tap(FrameDirection direction, Frame frame) => seen.Add((direction, frame.Sequence, frame.Sender));
        MavlinkEndpoint sender = new(near, Companion) { Tap = Tap }, receiver = new(far, Autopilot) { Tap = Tap };

        sender.Send(new Heartbeat());
        sender.Send(new Heartbeat());
        Assert.True(receiver.TryReceive(out _));

        Assert.Equal(
            [(FrameDirection.Sent, 0, Companion), (FrameDirection.Sent, 1, Companion), (FrameDirection.Received, 0, Companion)], seen);
    }

    [Fact]
    public void Steady_traffic_over_UDP_allocates_nothing()
    {
        using var listener = UdpLink.Listen(AnyLoopbackPort);
        using var caller = UdpLink.Connect(new IPEndPoint(IPAddress.Loopback, listener.LocalPort));
        MavlinkEndpoint sender = new(caller, Autopilot), receiver = new(listener, Companion);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0ul; i < 200; i++)
            {
                sender.Send(new Odometry(TimeUs: i));
                Assert.True(listener.WaitForData(Patience));
                Assert.True(receiver.TryReceive(out var frame) && frame.TryRead(out Odometry read) && read.TimeUs == i);
                Assert.False(receiver.TryReceive(out _));
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    // One byte at a time, so that each link has to keep the rest.
    internal static byte[] Read(ILink link, int count)
    {
        var bytes = new byte[count];
        for (var filled = 0; filled < count; filled += link.Receive(bytes.AsSpan(filled, 1)))
        {
            Assert.True(link.WaitForData(Patience));
        }

        return bytes;
    }
}
