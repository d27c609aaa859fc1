using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Ground.Fleet;

namespace SafePath.Ground.Control;

/// <summary>What the ground knew of one vehicle at one instant. A value is the last one heard, or null if none was.</summary>
public sealed class VehicleState
{
    private readonly VehicleSnapshot _seen;

    internal VehicleState(VehicleSnapshot seen) => _seen = seen;

    /// <summary>Its id in the scenario, which is its MAVLink system id.</summary>
    public int Id => _seen.Id;

    /// <summary>Whether it is one of the vehicles of the station's plan.</summary>
    public bool IsPlanned => _seen.IsPlanned;

    /// <summary>Whether its onboard service has reported lately. If not, <see cref="Phase"/> and <see cref="Outcome"/> are old.</summary>
    public bool IsHeard => _seen.IsHeard;

    /// <summary>Whether it would take a start now.</summary>
    public bool IsReady => _seen.IsReady;

    /// <summary>Why it would not, each reason with its remedy.</summary>
    public IReadOnlyList<string> NotReadyReasons => [.. _seen.Reasons.Select(reason => reason.ToString())];

    /// <summary>Whether it is known to be disarmed, with no flight or countdown under way. A silent vehicle is never down.</summary>
    public bool IsDown =>
        _seen is { IsHeard: true, Status: { Phase: FlightPhase.Idle, Blocker: not Blocker.Armed }, Autopilot.Armed: false }
        && _seen.Autopilot.AgeS <= VehicleClient.SilentAfter.TotalSeconds;

    /// <summary>The part of the flight that it is in. Later versions may add phases.</summary>
    public FlightPhase? Phase => _seen.Status?.Phase;

    /// <summary>How its last flight ended, or is ending.</summary>
    public FlightOutcome? Outcome => _seen.Status?.Outcome;

    /// <summary>Whether it is sure to be inside its tube. An old report never counts as held.</summary>
    public GuaranteeState Guarantee => _seen.Guarantee;

    /// <summary>Whether it has given up its plan's tube for a planned stop, and is sure to be inside its reserve.</summary>
    public StopState Stop => _seen.Stop;

    /// <summary>The autopilot's own estimate of where it is.</summary>
    public GeoPoint? Position => _seen.Position?.Point;

    /// <summary>Its height above the autopilot's home, by the same estimate.</summary>
    public double? AboveHomeM => _seen.Position?.AboveHomeM;

    /// <summary>The time since that estimate arrived.</summary>
    public double? PositionAgeS => _seen.Position?.AgeS;

    /// <summary>The charge that is left, from 0 to 100.</summary>
    public double? BatteryPercent => _seen.Autopilot?.BatteryPercent;

    /// <summary>What is wrong with it now, the gravest first.</summary>
    public IReadOnlyList<string> Alerts => [.. _seen.Alerts.Select(alert => alert.Text)];
}
