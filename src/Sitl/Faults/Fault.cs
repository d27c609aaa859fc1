using SafePath.Core.Frames;

namespace SafePath.Sitl.Faults;

/// <summary>The forms of the faults that have several.</summary>
internal enum FaultForm
{
    Plain,
    ToAutopilot,
    FromAutopilot,
    Repeated,
    Frozen,
    Late,
    Trickle,
    SwitchToPosition,
    SwitchToHold,
    Wrapping,
    Uncounted,
    Critical,
    Rising,
    Backwards,
    Huge,
    Infinite,
    Doubled,
    Denied,

    /// <summary>An abort of all, at any vehicle but the one that hears it first.</summary>
    Follows,
}

/// <summary>One thing that goes wrong with one vehicle.</summary>
/// <param name="AtS">Plan time.</param>
internal sealed record Fault(FaultKind Kind, double AtS, FaultForm Form = FaultForm.Plain)
{
    /// <summary>A rising wind takes this long to reach its full speed.</summary>
    public const double RiseS = 6;

    /// <summary>A link's delay grows by this much each second, so that no gap gives it away.</summary>
    public const double DelayGrowth = 0.2;

    /// <summary>What a link's delay grows to.</summary>
    public double DelayS { get; init; }

    public double ForS { get; init; } = double.PositiveInfinity;

    /// <summary>The estimate's jump in metres, the air's velocity, or by its largest part the field that a bad state spoils.</summary>
    public Enu Vector { get; init; }

    public double UntilS => AtS + ForS;

    public string Detail => What + (double.IsFinite(ForS) ? $", for {ForS:0.00} s" : string.Empty);

    private string What => (Kind, Form) switch
    {
        (FaultKind.LinkLoss, FaultForm.ToAutopilot) => "nothing from the service reaches the autopilot",
        (FaultKind.LinkLoss, FaultForm.FromAutopilot) => "nothing from the autopilot reaches the service",
        (FaultKind.LinkLoss, _) => "the link between service and autopilot is dead both ways",
        (FaultKind.StalePosition, FaultForm.Repeated) => "the last state is sent again and again",
        (FaultKind.StalePosition, FaultForm.Frozen) => "the last state is sent with new time stamps",
        (FaultKind.StalePosition, FaultForm.Late) => "states arrive late",
        (FaultKind.StalePosition, _) => "no state arrives",
        (FaultKind.LoopStall, FaultForm.Trickle) => "the service's loop stands still, and then gets the old states one by one",
        (FaultKind.LoopStall, _) => "the service's loop stands still, and then gets the old states in a burst",
        (FaultKind.ServiceCrash, _) => "the service is killed, and down",
        (FaultKind.PilotTakeover, FaultForm.SwitchToPosition) => "the pilot switches to Position",
        (FaultKind.PilotTakeover, FaultForm.SwitchToHold) => "the pilot switches to Hold",
        (FaultKind.PilotTakeover, _) => "the pilot moves the sticks",
        (FaultKind.EstimatorReset, FaultForm.Wrapping) => $"the estimate jumps {Vector.Length:0.00} m, and the reset counter wraps",
        (FaultKind.EstimatorReset, FaultForm.Uncounted) => $"the estimate jumps {Vector.Length:0.00} m with no reset counted",
        (FaultKind.EstimatorReset, _) => $"the estimate jumps {Vector.Length:0.00} m with a reset counted",
        (FaultKind.GpsLoss, _) => "the receiver has no fix",
        (FaultKind.LowBattery, FaultForm.Critical) => "the battery collapses to where PX4's own failsafe acts",
        (FaultKind.LowBattery, _) => "the battery collapses, but not to where PX4's own failsafe acts",
        (FaultKind.Overwind, FaultForm.Rising) => $"the wind rises to {Vector.Length:0.0} m/s within {RiseS} s",
        (FaultKind.Overwind, _) => $"the wind steps to {Vector.Length:0.0} m/s",
        (FaultKind.ClockStep, _) => $"the wall clock steps an hour {(Form == FaultForm.Backwards ? "back" : "ahead")}",
        (FaultKind.DiskFull, _) => "the log cannot be written",
        (FaultKind.BadState, FaultForm.Huge) => "a field of the state is huge",
        (FaultKind.BadState, FaultForm.Infinite) => "a field of the state is infinite",
        (FaultKind.BadState, _) => "a field of the state is not a number",
        (FaultKind.SlowTelemetry, _) => "only every fifth state arrives",
        (FaultKind.BadAcks, FaultForm.Doubled) => "every acknowledgement comes twice",
        (FaultKind.BadAcks, FaultForm.Denied) => "every mode and arming command is denied",
        (FaultKind.BadAcks, _) => "every acknowledgement is lost",
        (FaultKind.Strangers, _) => "a ground station, a gimbal and another vehicle speak on the link",
        (FaultKind.LinkDelay, FaultForm.ToAutopilot) => $"frames to the autopilot queue for up to {DelayS:0.00} s",
        (FaultKind.LinkDelay, _) => $"frames from the autopilot queue for up to {DelayS:0.00} s",
        (FaultKind.NoStart, _) => "the operator sends no start",
        (FaultKind.Abort, _) => "the operator aborts this vehicle",
        (FaultKind.AbortAll, FaultForm.Follows) => "the abort of all reaches this vehicle",
        (FaultKind.AbortAll, _) => "the operator aborts all, and this vehicle is the first to hear",
        _ => "the autopilot reboots",
    };
}
