using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Mavlink;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>What the service must do, and how soon, about one named fault. These come on top of the <see cref="Invariants"/>.</summary>
internal sealed class Duties(Evidence flight, Fault fault)
{
    private const int LowBatteryPercent = 20;

    private const string Shown = "The ground shows the guarantee as lost";

    private double? LostS => flight.Claims.Loss?.TimeS;

    private Duty Lands => new("The vehicle ends disarmed on the ground", flight.IsDown);

    private Duty StaysDown =>
        new("It stays on its pad, with no guarantee", !flight.Wire.Conditions.Exists(now => now.Armed) && !flight.Claims.Held);

    private Duty StopsSteering =>
        Within("Steering stops for good", flight.Steering.Max(sent => (double?)sent.TimeS), Invariants.OldestStateS);

    private Duty FliesOn => new(
        "The flight goes on to its goal with the guarantee",
        flight.IsDown && flight.Claims.Held && flight.Wire.Statuses is [.., { Message.Outcome: FlightOutcome.Arrived }]);

    public Duty[] All() => fault.Kind switch
    {
        FaultKind.LinkLoss or FaultKind.StalePosition or FaultKind.LoopStall or FaultKind.BadState =>
            [StopsSteering, Within(Shown, LostS, 0.6), Lands],
        FaultKind.ServiceCrash => [Within(Shown, LostS, 0.6), .. Restart(), Lands],
        FaultKind.PilotTakeover =>
        [
            Within("Setpoints stop for good", flight.Wire.Setpoints.Max(sent => (double?)sent.TimeS), 0.2),
            new("No mode or arming command follows", !flight.Wire.Commands.Exists(sent => sent.TimeS > fault.AtS)),
            Within(Shown, LostS, 0.3),
            new("The pilot keeps the vehicle", flight.IsWithPilot),
        ],
        FaultKind.EstimatorReset => [.. Jump(), Within(Shown, LostS, 0.1), Lands],
        FaultKind.GpsLoss => [Within(Shown, LostS, 0.5), Lands],
        FaultKind.LowBattery =>
        [
            Within($"Once PX4 reports under {LowBatteryPercent} %, the service does too", ReportedS(Cause.LowBattery), 0.3, LowS()),
            .. Stops(),
            Lands,
        ],

        // That this comes before the tube is left is an invariant.
        FaultKind.Overwind => [Within(Shown, LostS, 3 + (fault.Form == FaultForm.Rising ? Fault.RiseS : 0)), Lands],
        FaultKind.DiskFull => [Within("The ground is told", flight.Claims.LogFailingFromS, 2), FliesOn],
        FaultKind.SlowTelemetry or FaultKind.AutopilotReboot => [Within(Shown, LostS, 0.6), Lands],
        FaultKind.LinkDelay =>
            [Within(Shown, LostS, Math.Round((flight.Planned.Task.Profile.DelayS / Fault.DelayGrowth) + 1.5, 2)), Lands],
        FaultKind.Abort or FaultKind.AbortAll =>
            [Within("The service reports the abort", ReportedS(Cause.Aborted), 0.3), .. Stops(), Lands],
        FaultKind.NoStart => [StaysDown],
        FaultKind.BadAcks when fault.Form == FaultForm.Denied => [StaysDown],
        _ => [FliesOn],
    };

    private double? ReportedS(Cause cause) =>
        flight.Wire.Statuses.Where(sent => sent.Message.Cause == cause).Min(sent => (double?)sent.TimeS);

    /// <summary>A plan at its limits may leave no room to brake, and at a critical charge the autopilot takes over.</summary>
    private Duty[] Stops()
    {
        bool hasRoom = new PlannedStops(flight.Planned.Plan, flight.Planned.Task.Profile).LongestWait().WaitS <= StopRules.MaxWaitS;
        return hasRoom && fault.Form != FaultForm.Critical
            ? [new("It flies a planned stop, and keeps its guarantee for it", flight.Claims.Stop is { InReserve: true })]
            : [];
    }

    private double LowS() =>
        flight.Wire.Battery.Where(report => report.Percent < LowBatteryPercent).Min(report => (double?)report.TimeS) ?? double.NaN;

    private Duty[] Restart()
    {
        Sent<VehicleStatus>[] said = [.. flight.Wire.Statuses.Where(sent => sent.TimeS >= fault.UntilS)];
        double? seenS = said.Where(sent => sent.Message is { Outcome: FlightOutcome.HandedOver, GuaranteeHeld: false })
            .Min(sent => (double?)sent.TimeS);
        double restartedS = said.Min(sent => (double?)sent.TimeS) ?? double.NaN;
        return
        [
            Within("Once restarted, the service reports a vehicle in flight", seenS, 2, restartedS),
            new("It sends no setpoint or command", !flight.OrdersS.Any(timeS => timeS >= fault.UntilS)),
        ];
    }

    private Duty[] Jump()
    {
        double jumpedS = flight.Wire.StatesS.Find(timeS => timeS >= fault.AtS);
        return
        [
            new("It is reported on the first state that shows it", flight.Wire.Statuses.Exists(
                sent => sent is { Message.GuaranteeHeld: false } && sent.StateS == jumpedS)),
            new("No steering follows the jump", !flight.Steering.Any(sent => sent.StateS >= jumpedS)),
        ];
    }

    /// <summary>What came long before the fault was no response to it.</summary>
    private Duty Within(string what, double? atS, double withinS, double? fromS = null)
    {
        double? afterS = atS - (fromS ?? fault.AtS) is { } sinceS && double.IsFinite(sinceS) ? sinceS : null;
        return new Duty(what, afterS > -0.1 && afterS <= withinS, afterS > -0.1 ? Math.Max(0, afterS.Value) : afterS, withinS);
    }
}
