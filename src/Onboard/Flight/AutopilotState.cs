using SafePath.Core.Frames;
using SafePath.Onboard.Flight.Checks;

namespace SafePath.Onboard.Flight;

internal enum ModeKind
{
    Other,

    /// <summary>The autopilot follows the service's setpoints.</summary>
    Guided,
    Land,
}

/// <param name="Number">The firmware's own, which tells one other mode from the next.</param>
internal readonly record struct AutopilotMode(ModeKind Kind, uint Number = 0);

/// <summary>A stated position error, as one standard deviation. NaN where none is stated.</summary>
internal readonly record struct Accuracy(double HorizontalM, double VerticalM);

/// <summary>How far apart the reports of something come, and how far they may.</summary>
internal readonly record struct ReportPace(double PeriodS, double LongestS);

/// <summary>One firmware's timings. A lead is the time before the departure.</summary>
/// <param name="StreamLeadS">Setpoints begin.</param>
/// <param name="GuidedLeadS">The guided mode is asked for.</param>
/// <param name="LastArmLeadS">Arming any later would delay the take-off.</param>
/// <param name="RampLeadS">The take-off begins, so that the thrust is there on time.</param>
/// <param name="LandDetectionS">The longest wait for the land detector.</param>
/// <param name="SetpointTimeoutS">The shortest silence after which a failsafe may be flying.</param>
internal readonly record struct AutopilotTiming(
    double StreamLeadS,
    double GuidedLeadS,
    double ArmLeadS,
    double LastArmLeadS,
    double RampLeadS,
    double LandDetectionS,
    double SetpointTimeoutS);

/// <summary>The latest that is known of the autopilot. Null is unknown: never reported, or not lately.</summary>
internal readonly record struct AutopilotState
{
    public bool Heard { get; init; }

    /// <summary>Null for a vehicle that cannot be flown.</summary>
    public IVehicleModel? Model { get; init; }

    /// <summary>A simulated vehicle with no GPS, whose own clock is the truth.</summary>
    public bool HasExactClock { get; init; }

    public AutopilotTiming Timing { get; init; }

    /// <summary>What the pilot knows the guided mode as.</summary>
    public string? GuidedModeName { get; init; }

    public bool Armed { get; init; }

    /// <summary>In the guided mode, with no failsafe in force.</summary>
    public bool Guided { get; init; }

    /// <summary>The mode that was last chosen, by anyone. A failsafe leaves it alone.</summary>
    public AutopilotMode ChosenMode { get; init; }

    public ReportPace? ModeReports { get; init; }

    /// <summary>If so, a setpoint would end a failsafe. Null unless a change of mode would be seen promptly.</summary>
    public bool? GuidedIntended => ModeReports?.PeriodS <= ModeReports?.LongestS ? ChosenMode.Kind == ModeKind.Guided : null;

    public bool? Landed { get; init; }

    /// <summary>False for a lasting fault, and not for one that the estimate rides out.</summary>
    public bool? EstimatorReady { get; init; }

    /// <summary>Too hopeful on its own, as an estimator takes the receiver's error for white noise.</summary>
    public Accuracy? EstimatorAccuracy { get; init; }

    public bool? HasFix { get; init; }

    public Accuracy? ReceiverAccuracy { get; init; }

    public double? BatteryPercent { get; init; }

    public GeoPoint? Origin { get; init; }

    /// <summary>By the autopilot's own wall clock.</summary>
    public long? UnixMinusBootUs { get; init; }

    public GpsTime? GpsTime { get; init; }

    /// <summary>The recent mean time between position estimates.</summary>
    public double? StatePeriodS { get; init; }

    /// <summary>The mean age of an estimate on arrival, plus the way back, and at least the recent round trip.</summary>
    public double? LatencyS { get; init; }

    /// <summary>When the newest request that the autopilot has answered was sent.</summary>
    public TimeSpan? ConfirmedAt { get; init; }

    /// <summary>Counts the times that the autopilot's clock began again.</summary>
    public int Reboots { get; init; }

    public IAutopilotParameters? Parameters { get; init; }
}
