namespace SafePath.Onboard.Tests.Fleet;

/// <summary>A link between the vehicles and the ground, as docs/evidence/results.md describes it.</summary>
/// <param name="Url">As the operator gives it. It is never opened.</param>
/// <param name="AirBytesPerS">While it transmits.</param>
internal sealed record RadioKind(string Url, double AirBytesPerS)
{
    /// <summary>One line of 57,600 baud each way, which all vehicles share at no cost. No real multipoint radio is as good.</summary>
    public static RadioKind SharedLine { get; } = new("serial:///dev/ttyUSB0:57600", 5760);

    /// <summary>At the default of 64 kbit/s, of which nine tenths carry data. A real one also lends an idle turn to its peer.</summary>
    public static RadioKind SikPairs { get; } = new("serial:///dev/ttyUSB0:57600", 7200)
    {
        IsForOneVehicle = true,
        TurnS = 0.131,
        SerialPorts = 2,
    };

    /// <summary>
    /// 802.11b at 1 Mbit/s, the slowest Wi-Fi, with one frame in each packet. A packet also costs its preamble (192 µs), the wait for the
    /// air (50 + 310 µs), the acknowledgement (10 + 304 µs) and 64 bytes of headers.
    /// </summary>
    public static RadioKind WiFi { get; } = new("udpin://127.0.0.1:14550", 125_000)
    {
        PacketS = 866e-6 + (64 / 125e3),
        IsUnicast = true,
        SerialPorts = 1,
    };

    public bool IsForOneVehicle { get; init; }

    /// <summary>The two ends take turns of this length.</summary>
    public double? TurnS { get; init; }

    public double PacketS { get; init; }

    /// <summary>Both directions share the air, and the ground sends each frame once to each vehicle.</summary>
    public bool IsUnicast { get; init; }

    /// <summary>How many ports at 57,600 baud a frame passes besides.</summary>
    public int SerialPorts { get; init; }
}
