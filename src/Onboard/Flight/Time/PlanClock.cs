namespace SafePath.Onboard.Flight;

/// <summary>
/// The one source of a flight's plan time. It runs on the autopilot's boot clock, and follows GPS time against that clock's drift.
/// </summary>
/// <param name="tiedAt">The instant of <paramref name="first"/>.</param>
internal sealed class PlanClock(ClockTie tie, BootTime tiedAt, PlanTime first)
{
    /// <summary>The tie counts whole microseconds, which a shorter step would round away.</summary>
    private const double FollowPeriodS = 0.1;

    private readonly long _firstTieUs = tie.UnixMinusBootUs;
    private readonly double _firstOffsetS = first.Seconds - tiedAt.Seconds;
    private BootTime _followedAt = tiedAt;

    public ClockTie Tie { get; private set; } = tie;

    public PlanTime First { get; } = first;

    /// <summary>As the status reports it.</summary>
    public double PlanMinusBootS => _firstOffsetS + ((Tie.UnixMinusBootUs - _firstTieUs) / 1e6);

    public PlanTime At(BootTime time) => new(time.Seconds + PlanMinusBootS);

    public void FollowGps(BootTime now, in AutopilotState autopilot)
    {
        if (now - _followedAt >= FollowPeriodS)
        {
            Tie = Tie.Following(autopilot, Math.Min(now - _followedAt, 1));
            _followedAt = now;
        }
    }
}
