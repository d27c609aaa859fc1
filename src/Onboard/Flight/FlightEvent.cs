using SafePath.Core.Protocol;

namespace SafePath.Onboard.Flight;

internal enum EventKind
{
    PlanStored,
    StartAccepted,
    StartRefused,
    NotArmedInTime,
    TookOff,
    TableEngaged,
    Warning,
    GuaranteeLost,
    Landed,
    Departed,
    Arrived,
    Readiness,
    FileRefused,
    OrderUnsigned,
    OrderUntrusted,
    OrderStale,
    Stopping,
}

/// <summary>Something that the operator should hear of.</summary>
/// <param name="Value">The figure that goes with it, in the unit that its text shows.</param>
internal readonly record struct FlightEvent(
    EventKind Kind, double Value = 0, Blocker Blocker = Blocker.None, Cause Cause = Cause.None, Warnings Warning = Warnings.None)
{
    public bool IsAlarm => Kind is EventKind.StartRefused or EventKind.NotArmedInTime or EventKind.GuaranteeLost or EventKind.Stopping
        or EventKind.FileRefused or EventKind.OrderUnsigned or EventKind.OrderUntrusted or EventKind.OrderStale;

    /// <summary>A whole bound may be a few centimetres.</summary>
    private string Error => Value is >= 0 and < 0.2 ? $"{Value:0.0000} m" : $"{Value:0.00} m";

    private string CauseText => Cause switch
    {
        Cause.TakenOver => "a pilot or a failsafe took over",
        Cause.Restarted => "the service started while armed",
        Cause.Rebooted => "the autopilot rebooted",
        Cause.LoopStall => $"the loop stalled for {Value:0.00} s",
        Cause.Stopped => "the service is stopping",
        Cause.LinkSlow => $"link latency of {Value:0.000} s",
        Cause.LinkLost => $"no answer for {Value:0.00} s",
        Cause.StateLost => $"no control for {Value:0.00} s",
        Cause.OriginMoved => "the local origin moved",
        Cause.EstimateJump => $"the estimate jumped {Value:0.00} m",
        Cause.GpsLost => "no GPS fix",
        Cause.ReceiverInaccurate => "the GPS receiver is too inaccurate",
        Cause.EstimatorFault => "the estimator reports a fault",
        Cause.LowBattery => $"battery at {Value:0} %",
        Cause.Disturbance => $"disturbance at {Math.Ceiling(Value):0} % of its limit",
        Cause.LeftTable => $"off the table, error {Error}",
        Cause.NotCaptured => "hand-over outside the set",
        Cause.NotDown => "no touchdown was detected",
        Cause.LeftSet => $"left the set, error {Error}",
        Cause.LeftColumn => $"ground column, error {Value:0.00} m",
        Cause.HeightError => $"height error {Value:0.00} m",
        Cause.HeightLost => $"height not held, error {Value:0.00} m",
        Cause.LongStep => $"control step of {Value:0.000} s",
        Cause.EstimatorReset => "the estimator keeps resetting",
        Cause.ClockError when double.IsNaN(Value) => "GPS no longer tells the time",
        Cause.ClockError => $"clock uncertain by {Value:0.000} s",
        Cause.ParameterChanged => "a parameter was made unfit",
        _ => "too far out for exact positions",
    };

    private string WarningText => Warning switch
    {
        Warnings.NearBoundary => "the error is near its limit",
        Warnings.Height => "the height error is near its limit",
        Warnings.Disturbance => "the disturbance is near its limit",
        Warnings.OldState => "the position is late",
        Warnings.LoopOverrun => "the loop overran",
        Warnings.BadState => "an unusable position was dropped",
        Warnings.EstimatorReset => "the estimator was reset, with no jump",
        _ => "the battery is low or unknown",
    };

    /// <summary>At most 50 characters, the size of a MAVLink status text.</summary>
    public override string ToString() => Kind switch
    {
        EventKind.PlanStored => "Plan stored",
        EventKind.StartAccepted => $"Start accepted: departure in {Value:0} s",
        EventKind.StartRefused => $"Start refused: {Blocker.Describe()}",
        EventKind.NotArmedInTime => "Stood down: not armed in time",
        EventKind.TookOff => "Taking off",
        EventKind.TableEngaged => $"Inside the table's set, error {Value:0.00} m",
        EventKind.Warning => $"Warning: {WarningText}",
        EventKind.GuaranteeLost or EventKind.Stopping when Cause == Cause.Aborted => "Aborted by the operator",
        EventKind.Stopping => $"Stopping: {CauseText}",
        EventKind.GuaranteeLost => $"Guarantee lost: {CauseText}",
        EventKind.Departed => "Departed",
        EventKind.Arrived => "Arrived",
        EventKind.Readiness => Blocker == Blocker.None ? "Ready to start" : $"Not ready: {Blocker.Describe()}",
        EventKind.FileRefused => "File refused: the service's log says why",
        EventKind.OrderUnsigned => "Order refused: no valid signature",
        EventKind.OrderUntrusted => "Order refused: its key is not trusted",
        EventKind.OrderStale => "Order refused: old, or not for this vehicle",
        _ => "Landed and disarmed",
    };
}
