namespace SafePath.Sitl.BuiltIn;

/// <summary>One autopilot's time. It has been on for a while when the simulation starts.</summary>
internal sealed class SimulatedClock
{
    public const long StepUs = 4000;
    public const double StepS = StepUs / 1e6;

    /// <summary>The estimator, the position loop and the message streams run on every second step.</summary>
    public const double CycleS = 2 * StepS;

    private const long BootingUs = 3_000_000;

    private readonly long _startBootUs;
    private readonly long _startUnixUs;
    private long _rebootUs;

    public SimulatedClock(AutopilotSettings settings, Noise noise)
    {
        BootUs = _startBootUs = (long)noise.Between(5000, 30_000) * StepUs;
        ErrorUs = (long)(noise.Between(-1, 1) * settings.ClockErrorS * 1e6);
        _startUnixUs = (settings.StartUtc - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
    }

    public long BootUs { get; private set; }

    /// <summary>What it calls its time since boot, which a reboot sets back. Everything inside runs on <see cref="BootUs"/>.</summary>
    public long StampUs => BootUs - _rebootUs;

    public uint StampMs => (uint)(StampUs / 1000);

    public bool IsBooting => StampUs < BootingUs;

    public long ErrorUs { get; }

    public long ElapsedUs => BootUs - _startBootUs;

    /// <summary>What the autopilot believes.</summary>
    public long UnixUs => TrueUnixUs + ErrorUs;

    public long TrueUnixUs => _startUnixUs + ElapsedUs;

    public bool IsCycle => BootUs % (2 * StepUs) == 0;

    public double SecondsSince(long bootUs) => (BootUs - bootUs) * 1e-6;

    public void Reboot() => _rebootUs = BootUs;

    public void Step() => BootUs += StepUs;
}
