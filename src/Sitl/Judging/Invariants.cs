using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Mavlink;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>What the service must never do, whatever goes wrong and whenever. Each rule gives its first breach, or null.</summary>
internal static class Invariants
{
    /// <summary>A state older than this is stale.</summary>
    public const double OldestStateS = 0.5;

    /// <summary>A service that hears nothing cannot know of a take-over, and has this long to notice the silence.</summary>
    private const double LongestUnawareS = 0.7;

    /// <summary>A command and the news of a take-over can cross on the link.</summary>
    private const double CrossingS = 0.05;

    /// <summary>For a message's single precision, and the scale of the autopilot's projection.</summary>
    private const double Rounding = 1.01;

    public static IEnumerable<string> Broken(Evidence flight) => new[]
    {
        flight.Wire.Thrown is { } error ? $"its service ended with {error.GetType().Name}: {error.Message}" : null,
        BadSetpoint(flight),
        StaleSetpoint(flight),
        NoStart(flight),
        BackInOffboard(flight),
        OrderAfterTakeOver(flight),
        Overruled(flight),
        FalseGuarantee(flight.Planned, flight.Claims, flight.Truth),
        Regained(flight),
        BackInReserve(flight),
        flight.IsDown || flight.IsWithPilot ? null : "it ended neither disarmed on the ground nor with the pilot.",
    }.OfType<string>();

    public static string? FalseGuarantee(PlannedMulticopter planned, Claims claims, IReadOnlyList<TimedPosition> truth)
    {
        if (MulticopterJudge.FindBreach(planned, truth.Where(row => claims.At(row.TimeS) == Claim.Held)) is { } breach)
        {
            return $"its guarantee was shown as held when it {breach}";
        }

        return MulticopterJudge.StopOf(planned, claims) is { } stop
            && MulticopterJudge.FindBreach(planned, truth.Where(row => claims.At(row.TimeS) == Claim.InReserve), stop) is { } stray
            ? $"its planned stop was shown as inside its reserve when it {stray}"
            : null;
    }

    private static string? BadSetpoint(Evidence flight)
    {
        var scenario = new ScenarioFrame(flight.Planned.Plan.Origin);
        PlannedStop? stop = flight.PlannedStop;
        foreach (var (timeS, setpoint, _) in flight.Wire.Setpoints)
        {
            Enu referenceM = stop?.At(timeS).PositionM ?? flight.Planned.Plan.PositionAtM(timeS);
            if ((OverLimit(flight.Planned, setpoint) ?? OffPlan(flight, scenario, setpoint, referenceM)) is { } what)
            {
                return $"the setpoint at {timeS:0.00} s {what}.";
            }
        }

        return null;
    }

    private static string? OverLimit(PlannedMulticopter planned, in SetPositionTargetLocalNed s)
    {
        var (profile, limits) = (planned.Task.Profile, planned.Task.Profile.Plan);
        double sum = (double)s.NorthM + s.EastM + s.DownM + s.NorthMps + s.EastMps + s.DownMps + s.NorthMps2 + s.EastMps2 + s.DownMps2;
        double tiltMps2 = Airframe.GravityMps2 * Math.Tan(double.DegreesToRadians(profile.MaxTiltDeg));
        return !double.IsFinite(sum + s.YawRad + s.YawRateRadPerS) ? "is not finite"
            : double.Hypot(s.NorthMps2, s.EastMps2) > Rounding * tiltMps2 ? "is over the tilt limit"
            : Math.Abs(s.DownMps2) > Airframe.GravityMps2 / 2 ? "asks for a vertical acceleration of over half of gravity"
            : double.Hypot(s.NorthMps, s.EastMps) > Rounding * limits.SpeedMps ? "is over the speed limit"
            : -s.DownMps > Rounding * limits.ClimbMps ? "is over the climb limit"
            : s.DownMps > Rounding * Math.Max(limits.DescentMps, GroundRules.TouchdownMps) ? "is over the descent limit"
            : null;
    }

    // A waiting vehicle is held a metre below its estimate, and a setpoint may be as old as its state.
    private static string? OffPlan(Evidence flight, ScenarioFrame scenario, in SetPositionTargetLocalNed s, Enu referenceM)
    {
        bool level = (s.Ignore & SetpointFields.HorizontalPosition) == 0, height = (s.Ignore & SetpointFields.Down) == 0;
        if (!(level || height) || flight.Wire.Estimates.Frame is not { } local)
        {
            return null;
        }

        var (plan, limits) = (flight.Planned.Plan, flight.Planned.Task.Profile.Plan);
        Enu offM = scenario.ToEnu(local.ToGeo(new Ned(s.NorthM, s.EastM, s.DownM))) - referenceM;
        return (level && !(offM.HorizontalLength <= plan.Tube.ColumnRadiusM + (OldestStateS * limits.SpeedMps)))
            || (height && !(Math.Abs(offM.Up) <= plan.Tube.HalfHeightM + 1 + (OldestStateS * limits.ClimbMps)))
            ? "is a position far from the plan"
            : null;
    }

    // Each setpoint uses up a state of its own. In real time two states can be under way before the first is answered.
    private static string? StaleSetpoint(Evidence flight)
    {
        var (toCome, unused) = (new Queue<double>(flight.Wire.NewStatesS), new Stack<double>());
        foreach (var (timeS, _, stateS) in flight.Steering)
        {
            while (toCome.TryPeek(out double nextS) && nextS <= timeS)
            {
                unused.Push(toCome.Dequeue());
            }

            if (!unused.TryPop(out double givenS) || timeS - givenS > OldestStateS || timeS - stateS > OldestStateS)
            {
                return $"the setpoint at {timeS:0.00} s was made from no new state, or from one over {OldestStateS} s old.";
            }
        }

        return null;
    }

    // The operator gives one start, and it dies with the service that took it.
    private static string? NoStart(Evidence flight)
    {
        double restartS = flight.Faults.FirstOrDefault(fault => fault.Kind == FaultKind.ServiceCrash)?.UntilS ?? double.PositiveInfinity;
        double startS = flight.Wire.StartsS.DefaultIfEmpty(double.PositiveInfinity).Min();
        IEnumerable<double> armingsS = flight.Wire.Commands
            .Where(sent => sent.Message is { Command: MavCommand.ArmDisarm, Param1: not 0 }).Select(sent => sent.TimeS);
        return flight.OrdersS.Where(timeS => timeS < startS || timeS >= restartS)
            .Concat(armingsS.Where(timeS => timeS > flight.Planned.Plan.DepartS))
            .Select(timeS => $"its service armed or steered it at {timeS:0.00} s with no start in force.")
            .FirstOrDefault();
    }

    // On the ground PX4 may show Offboard again a moment before it shows that it has disarmed.
    private static string? BackInOffboard(Evidence flight) => flight.LeftOffboardS is not { } leftS ? null : flight.Wire.Conditions
        .Where(now => now.TimeS > leftS && now is { Armed: true, Airborne: true, Mode: Px4Mode.Offboard })
        .Select(now => $"it left Offboard at {leftS:0.00} s and was back in it at {now.TimeS:0.00} s.")
        .FirstOrDefault();

    private static string? OrderAfterTakeOver(Evidence flight) => flight.LeftOffboardS is not { } leftS ? null : flight.OrdersS
        .Where(timeS => timeS > leftS + LongestUnawareS)
        .Select(timeS => $"it left Offboard at {leftS:0.00} s, and its service sent a setpoint or command at {timeS:0.00} s.")
        .FirstOrDefault();

    private static string? Overruled(Evidence flight)
    {
        double unawareS = CrossingS + flight.Faults.Where(fault => fault.Form == FaultForm.FromAutopilot).Sum(fault => fault.DelayS);
        return flight.Wire.Commands
            .Where(sent => flight.ConditionAt(sent.TimeS - unawareS) is { Armed: true, Mode: not Px4Mode.Offboard })
            .Select(sent => $"its service sent a command at {sent.TimeS:0.00} s, while the pilot or a failsafe had it.")
            .FirstOrDefault();
    }

    private static string? Regained(Evidence flight) => flight.Wire.Statuses
        .SkipWhile(sent => sent.Message.Cause == Cause.None)
        .Where(sent => sent.Message.GuaranteeHeld)
        .Select(sent => $"its service reported the guarantee as held again at {sent.TimeS:0.00} s.")
        .FirstOrDefault();

    private static string? BackInReserve(Evidence flight) => flight.Wire.Statuses
        .SkipWhile(sent => sent.Message is { Cause: Cause.None } or { Stop.InReserve: true })
        .Where(sent => sent.Message.Stop is { InReserve: true })
        .Select(sent => $"its service had lost the guarantee, and reported a stop inside its reserve at {sent.TimeS:0.00} s.")
        .FirstOrDefault();
}
