using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace SafePath.Mavlink;

public enum LinkKind
{
    UdpIn,
    UdpOut,
    TcpOut,
    Serial,
}

/// <summary>Where a link leads, such as <c>udpin://127.0.0.1:14540</c> or <c>serial:///dev/ttyAMA0:921600</c>.</summary>
public sealed record LinkUrl
{
    private const string LocalPortOption = "localPort=";
    private const string RateOption = "bytesPerS=";
    private const string Forms = "Write serial:///dev/ttyAMA0:921600, udpin://HOST:PORT, udpout://HOST:PORT, "
        + "udpout://HOST:PORT?localPort=PORT or tcpout://HOST:PORT.";

    /// <summary>A setpoint may be sent 0.35 s into a silence, and must arrive before PX4's failsafe begins at 0.5 s.</summary>
    private static readonly TimeSpan FlightLifetime = TimeSpan.FromSeconds(0.12);

    /// <summary>Leaves room for a request to each vehicle of a fleet on one slow radio.</summary>
    private static readonly TimeSpan GroundLifetime = TimeSpan.FromSeconds(1);

    /// <summary>Three heartbeats.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(3);

    private readonly string _place;
    private readonly int _number;
    private readonly int _localPort;
    private readonly int _bytesPerS;

    private LinkUrl(LinkKind kind, string place, int number, int localPort, int bytesPerS = 0) =>
        (Kind, _place, _number, _localPort, _bytesPerS) = (kind, place, number, localPort, bytesPerS);

    public LinkKind Kind { get; }

    /// <summary>Null unless it is a serial link.</summary>
    public string? Device => Kind == LinkKind.Serial ? _place : null;

    /// <summary>Null unless it is a serial link.</summary>
    public int? Baud => Kind == LinkKind.Serial ? _number : null;

    /// <summary>What it carries each way, as given by <c>?bytesPerS=N</c>, or by its baud rate. Null if neither says.</summary>
    public int? BytesPerS => _bytesPerS > 0 ? _bytesPerS : Baud / 10;

    /// <exception cref="FormatException">The message names the fault and the accepted forms.</exception>
    public static LinkUrl Parse(string text) => TryParse(text, out var url, out var error) ? url : throw new FormatException(error);

    public static bool TryParse(string text, [NotNullWhen(true)] out LinkUrl? url, [NotNullWhen(false)] out string? error)
    {
        var fault = FindFault(text.Trim(), out url);
        error = url is null ? $"'{text}' is not a link: {fault}. {Forms}" : null;
        return url is not null;
    }

    /// <summary>A serial port must be there now. If it vanishes or falls silent later, it is opened again.</summary>
    /// <exception cref="IOException">The message names the link and the cause.</exception>
    public ILink Open() => Kind == LinkKind.Serial
        ? new ReopeningLink(_place, OpenOnce(GroundLifetime), () => OpenOnce(GroundLifetime), LongestSilence, _ => { })
        : OpenOnce(default);

    /// <summary>As <see cref="Open"/>, but a serial port that is missing is waited for, and a frame may wait only 0.12 s in it.</summary>
    /// <param name="report">Told of each trouble with a serial port and of its end, on another thread.</param>
    public ILink OpenForFlight(Action<string> report) => Kind == LinkKind.Serial
        ? new ReopeningLink(_place, first: null, () => OpenOnce(FlightLifetime), LongestSilence, report)
        : OpenOnce(default);

    /// <summary>
    /// As <see cref="Open"/>, for commands that run one after another. A udpin answers every vehicle that it hears. A udpout with no
    /// localPort takes one that follows from its peer, since PX4 answers only the port that it heard first.
    /// </summary>
    /// <param name="warn">Told if that port is taken. Another is then used, from which PX4 still takes an abort.</param>
    public ILink OpenOnGround(Action<string> warn)
    {
        const int FirstPort = 20_000, Ports = 10_000;
        if (Kind != LinkKind.UdpOut || _localPort != 0)
        {
            return Kind == LinkKind.UdpIn ? OpenOnce(default, everyPeer: true) : Open();
        }

        var port = FirstPort + (int)(((FtpCrc32.Of(System.Text.Encoding.UTF8.GetBytes(_place)) % Ports) + _number) % Ports);
        try
        {
            return new LinkUrl(Kind, _place, _number, port).Open();
        }
        catch (IOException error) when (error.InnerException is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
        {
            warn($"{this}: another program has the local port {port}, and PX4 may answer only that one.");
            return Open();
        }
    }

    public override string ToString()
    {
        string?[] options = [_localPort == 0 ? null : LocalPortOption + _localPort, _bytesPerS == 0 ? null : RateOption + _bytesPerS];
        return $"{Kind.ToString().ToLowerInvariant()}://{_place}:{_number}?{string.Join('&', options.OfType<string>())}".TrimEnd('?');
    }

    private static string? FindFault(string text, out LinkUrl? url)
    {
        url = null;
        var parts = text.Split("://", 2);
        var kinds = Enum.GetValues<LinkKind>().Where(kind => parts[0].Equals(kind.ToString(), StringComparison.OrdinalIgnoreCase));
        if (parts.Length < 2 || kinds.ToArray() is not [var kind])
        {
            return parts.Length < 2 ? "it has no scheme" : $"the scheme '{parts[0]}' is unknown";
        }

        var rest = parts[1].Split('?', 2);
        if (FindFaultInOptions(rest.Length == 2 ? rest[1].Split('&') : [], kind, out var localPort, out var bytesPerS) is { } fault)
        {
            return fault;
        }

        var serial = kind == LinkKind.Serial;
        var colon = rest[0].LastIndexOf(':');
        if (colon < 0 || !TryNumber(rest[0][(colon + 1)..], serial ? int.MaxValue : IPEndPoint.MaxPort, out var number))
        {
            return serial ? "it must end in a baud rate" : "it must end in a port from 1 to 65535";
        }

        var place = rest[0][..colon];
        if (place.Length == 0 || (!serial && Uri.CheckHostName(place) == UriHostNameType.Unknown))
        {
            return serial ? "it names no device" : "it names no valid host";
        }

        url = new LinkUrl(kind, place, number, localPort, bytesPerS);
        return null;
    }

    private static string? FindFaultInOptions(string[] options, LinkKind kind, out int localPort, out int bytesPerS)
    {
        (localPort, bytesPerS) = (0, 0);
        foreach (var option in options)
        {
            if (option.StartsWith(LocalPortOption, StringComparison.Ordinal) && kind == LinkKind.UdpOut && localPort == 0)
            {
                if (!TryNumber(option[LocalPortOption.Length..], IPEndPoint.MaxPort, out localPort))
                {
                    return "the local port must be a number from 1 to 65535";
                }
            }
            else if (option.StartsWith(RateOption, StringComparison.Ordinal) && bytesPerS == 0)
            {
                if (!TryNumber(option[RateOption.Length..], int.MaxValue, out bytesPerS))
                {
                    return "bytesPerS must be a whole number above 0";
                }
            }
            else
            {
                return "the only options are bytesPerS and, on udpout, localPort, each given once";
            }
        }

        return null;
    }

    private static bool TryNumber(string text, int max, out int number) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number) && number >= 1 && number <= max;

    private ILink OpenOnce(TimeSpan frameLifetime, bool everyPeer = false)
    {
        try
        {
            return Kind switch
            {
                LinkKind.UdpIn => everyPeer ? UdpLink.ListenToAll(Resolve()) : UdpLink.Listen(Resolve()),
                LinkKind.UdpOut => UdpLink.Connect(Resolve(), _localPort),
                LinkKind.TcpOut => new TcpLink(Resolve()),
                _ => new SerialLink(
                    OperatingSystem.IsLinux() ? new LinuxSerialDevice(_place, _number) : new PortableSerialDevice(_place, _number),
                    _number,
                    frameLifetime,
                    () => Stopwatch.GetElapsedTime(0)),
            };
        }
        catch (Exception error) when (error is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException($"Cannot open {this}: {Explain(error)}", error) { HResult = error.HResult };
        }
    }

    private string Explain(Exception error) => error switch
    {
        SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse } => "another program is using the port.",
        SocketException { SocketErrorCode: SocketError.AddressNotAvailable } => "the address is not one of this computer's.",
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => "nothing is listening there.",
        _ when Kind == LinkKind.Serial && !OperatingSystem.IsWindows() && !File.Exists(_place) => "there is no such device.",
        IOException { HResult: LinuxSerialDevice.Busy } => "another program is using the device.",
        IOException { HResult: LinuxSerialDevice.Denied } => "this user may not open the device. Join the group dialout.",
        UnauthorizedAccessException => "the device is in use, or this user may not open it.",
        _ => error.Message,
    };

    private IPEndPoint Resolve()
    {
        // PX4 listens on IPv4 only, so a name such as localhost must not resolve to IPv6 if it has a choice.
        var address = IPAddress.TryParse(_place, out var literal)
            ? literal
            : Dns.GetHostAddresses(_place).MinBy(candidate => candidate.AddressFamily != AddressFamily.InterNetwork);
        return new IPEndPoint(address ?? throw new SocketException((int)SocketError.HostNotFound), _number);
    }
}
