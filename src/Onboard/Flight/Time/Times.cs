namespace SafePath.Onboard.Flight;

// Three clocks that must never be mixed. Two times of one kind differ by seconds. The host's monotonic time is a TimeSpan.

/// <summary>Since the autopilot started. It stamps each estimate, and begins again at a reboot.</summary>
internal readonly record struct BootTime(double Seconds)
{
    public static double operator -(BootTime later, BootTime earlier) => later.Seconds - earlier.Seconds;
}

/// <summary>The UTC that a fleet shares, in which a start is ordered.</summary>
internal readonly record struct FleetTime(long UnixUs);

/// <summary>The time along a plan. Only a <see cref="PlanClock"/> says what it is now.</summary>
internal readonly record struct PlanTime(double Seconds)
{
    public static double operator -(PlanTime later, PlanTime earlier) => later.Seconds - earlier.Seconds;

    public static PlanTime operator +(PlanTime time, double seconds) => new(time.Seconds + seconds);

    public static PlanTime operator -(PlanTime time, double seconds) => new(time.Seconds - seconds);

    public static bool operator <(PlanTime left, PlanTime right) => left.Seconds < right.Seconds;

    public static bool operator >(PlanTime left, PlanTime right) => left.Seconds > right.Seconds;

    public static bool operator <=(PlanTime left, PlanTime right) => left.Seconds <= right.Seconds;

    public static bool operator >=(PlanTime left, PlanTime right) => left.Seconds >= right.Seconds;
}
