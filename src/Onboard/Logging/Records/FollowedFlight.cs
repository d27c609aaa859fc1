using SafePath.Core.Flights;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Logging.Records;

/// <summary>One flight as it unfolds in a log.</summary>
internal sealed class FollowedFlight(VehicleStatus first)
{
    private const int MostEvents = 500;

    /// <summary>Between two statuses that are heard. A larger change is a tie made anew, after a reboot.</summary>
    private const double LargestSlewS = 1;

    private readonly FollowedTrack _local = new();
    private readonly FollowedTrack _global = new();
    private readonly List<(int BootMs, string Text)> _events = [];
    private (int BootMs, FlightOutcome Outcome, bool GuaranteeHeld)? _end;
    private (int BootMs, Cause Cause)? _loss;
    private (Cause Cause, double FromS)? _stop;
    private int _untilMs;
    private int _slewMs;
    private bool _simulated;
    private bool _underWay;

    /// <summary>Takes ODOMETRY, while the flight is under way.</summary>
    public FollowedTrack? Local => _underWay ? _local : null;

    /// <summary>Takes GLOBAL_POSITION_INT, which is all that a radio carries.</summary>
    public FollowedTrack? Global => _underWay ? _global : null;

    public bool IsOf(in VehicleStatus status) =>
        (status.PlanId, status.FleetStartUnixUs) == (first.PlanId, first.FleetStartUnixUs)
        && Math.Abs(status.PlanMinusBootS - first.PlanMinusBootS - (_slewMs / 1e3)) < LargestSlewS;

    /// <summary>A record has one tie for the whole flight, so its boot clock is the one that follows GPS as the service's did.</summary>
    public int Slewed(int bootMs) => (int)Math.Clamp((long)bootMs + _slewMs, 0, int.MaxValue);

    public void Note(int bootMs, string text) => _events.AddRange(_events.Count < MostEvents ? [(Slewed(bootMs), text)] : []);

    /// <summary>False once the service has gone on to something else.</summary>
    public bool Take(in VehicleStatus status, int bootMs, bool simulated)
    {
        // A service that restarts in the air has forgotten the start, and the flight goes on all the same.
        if (!IsOf(status) && (_end is not null || status.Cause != Cause.Restarted))
        {
            _underWay = false;
            return _end is null;
        }

        _slewMs = IsOf(status) ? (int)Math.Round(1e3 * (status.PlanMinusBootS - first.PlanMinusBootS)) : _slewMs;
        bootMs = Slewed(bootMs);
        if (status.Phase == FlightPhase.Countdown && _end is null)
        {
            _local.KeepLast();
            _global.KeepLast();
        }

        _simulated |= simulated || status.Warnings.HasFlag(Warnings.SimulatedClock);
        _stop ??= status.Stop is { } stop ? (stop.Cause, stop.FromS) : null;
        _loss ??= status.Cause == Cause.None || status.Stop is { InReserve: true } ? null : (bootMs, status.Cause);
        _end ??= status.Phase == FlightPhase.Idle ? (bootMs, status.Outcome, status.GuaranteeHeld) : null;
        (_untilMs, _underWay) = (bootMs, _end is null);
        return true;
    }

    public RecordedFlight Finish()
    {
        // The service flies by ODOMETRY, so that is taken unless the log has little of it.
        FollowedTrack track = 4 * _local.Positions.Count > _global.Positions.Count ? _local : _global;
        return new RecordedFlight
        {
            PlanId = first.PlanId,
            FleetStartUnixUs = first.FleetStartUnixUs,
            PlanMinusBootS = first.PlanMinusBootS,
            Simulated = _simulated,
            End = _end,
            Loss = _loss,
            Stop = _stop,
            UntilBootMs = _untilMs,
            Origin = track.Origin,
            Positions = track.Positions,
            Events = _events,
        };
    }
}
