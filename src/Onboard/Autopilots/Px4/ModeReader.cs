using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// Follows PX4's mode. CURRENT_MODE comes at once on a change, but most boards lack it up to release 1.15, and the heartbeat's rate
/// cannot be raised. So for as long as CURRENT_MODE stays away, heartbeats are asked for one by one.
/// </summary>
internal sealed class ModeReader(IMessageSender sender, Address autopilot)
{
    /// <summary>PX4 repeats CURRENT_MODE twice a second once it reports each change at once.</summary>
    private const double StreamedS = 0.75;

    /// <summary>The heartbeats that come unasked are too far apart to pass for answers.</summary>
    private const double AnsweredS = 0.5;

    private static readonly TimeSpan AskInFlight = TimeSpan.FromSeconds(0.04);
    private static readonly TimeSpan AskOnGround = TimeSpan.FromSeconds(0.1);

    private Arrivals _streamed;
    private Arrivals _heartbeats;
    private Px4Mode _flown;
    private Px4Mode _chosen;
    private bool _failsafe;
    private TimeSpan _askAt = TimeSpan.MinValue;

    /// <summary>With no failsafe in force.</summary>
    public bool IsOffboard { get; private set; }

    public AutopilotMode Chosen => new(
        _chosen switch { Px4Mode.Offboard => ModeKind.Guided, Px4Mode.Land => ModeKind.Land, _ => ModeKind.Other }, (uint)_chosen);

    public ReportPace? Pace(TimeSpan now)
    {
        if (_streamed.PeriodS(now) is { } streamedS and <= StreamedS)
        {
            return new ReportPace(streamedS, StreamedS);
        }

        if (_heartbeats.PeriodS(now) is not { } answeredS)
        {
            return null;
        }

        // When CURRENT_MODE has only just stopped, the first answers are still on their way.
        return _streamed.PeriodS(now) is { } lateS and <= StreamedS + AnsweredS && answeredS > AnsweredS
            ? new ReportPace(lateS, StreamedS + AnsweredS)
            : new ReportPace(answeredS, AnsweredS);
    }

    public void Read(in CurrentMode mode, TimeSpan now)
    {
        IsOffboard = mode is { CustomMode: Px4Mode.Offboard, IntendedCustomMode: Px4Mode.Offboard } && !_failsafe;
        (_flown, _chosen) = (mode.CustomMode, mode.IntendedCustomMode);
        _streamed.Note(now);
    }

    public void Read(in Heartbeat heartbeat, TimeSpan now)
    {
        _failsafe = heartbeat.IsArmed && heartbeat.SystemStatus >= MavState.Critical;
        IsOffboard = heartbeat.CustomMode == Px4Mode.Offboard && !_failsafe;
        _heartbeats.Note(now);

        // A change that CURRENT_MODE has not told of was chosen by someone, unless a failsafe made it.
        if (heartbeat.CustomMode != _flown && !_failsafe)
        {
            _flown = _chosen = heartbeat.CustomMode;
        }
    }

    public void Update(TimeSpan now, bool armed)
    {
        if (now >= _askAt && !(_streamed.PeriodS(now) <= StreamedS))
        {
            // Early by half a step of the loop, which would otherwise round each wait up.
            _askAt = now + (armed ? AskInFlight : AskOnGround) - TimeSpan.FromSeconds(0.005);
            CommandLong request = Commands.RequestMessage(Heartbeat.Info.Id);
            sender.Send(request with { TargetSystem = autopilot.System, TargetComponent = autopilot.Component });
        }
    }
}
