using System.Net;
using System.Net.Sockets;
using SafePath.Mavlink;

namespace SafePath.Sitl.Px4;

/// <summary>The two ends of one UDP link on loopback.</summary>
internal readonly record struct PortPair(int Px4, int Peer)
{
    public LinkUrl Url => LinkUrl.Parse($"udpout://127.0.0.1:{Px4}?localPort={Peer}");
}

/// <summary>The ports of one PX4, chosen so that other runs and the user's own SITL are not disturbed.</summary>
internal sealed record Px4Ports(PortPair Companion, PortPair Ground, PortPair Truth)
{
    // Above PX4's usual ports, and below those that Linux hands out by itself and could take before PX4 binds them.
    private const int First = 20_000;
    private const int Count = 12_000;

    private static int _next = Random.Shared.Next(Count);

    /// <summary>PX4 wants a number that is unique on the machine, which a port in use is.</summary>
    public int Instance => Truth.Peer;

    public static Px4Ports FindFree() => new(FreePair(), FreePair(), FreePair());

    public static PortPair FreePair() => new(NextFree(), NextFree());

    /// <summary>Whether any of PX4's three ports is open to more than loopback.</summary>
    public bool IsExposed()
    {
        const string AllInterfaces = "00000000";
        string[] exposed = [.. new[] { Companion, Ground, Truth }.Select(pair => $": {AllInterfaces}:{pair.Px4:X4} ")];
        return File.ReadLines("/proc/net/udp").Any(line => exposed.Any(line.Contains));
    }

    private static int NextFree()
    {
        for (var tries = 0; tries < Count; tries++)
        {
            var port = First + (Interlocked.Increment(ref _next) % Count);
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }

        throw new Px4Exception($"No UDP port from {First} to {First + Count - 1} is free on 127.0.0.1.");
    }
}
