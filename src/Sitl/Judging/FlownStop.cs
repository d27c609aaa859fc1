using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Ground.Reports;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>One vehicle's stop, and how far its true track stayed inside the reserves that hold it.</summary>
/// <param name="FromS">The first instant of the plan whose reserve counts.</param>
/// <param name="UntilS">The last. A planned stop has the reserves of all the instants whose places it passes.</param>
internal sealed record FlownStop(Evidence Flight, StopKind Kind, double FromS, double UntilS)
{
    /// <summary>Between the reserves of a planned stop. Those left out only make the margin smaller than it is.</summary>
    private const double StepS = 0.05;

    /// <summary>For an order to cross the radio and the autopilot, and be read at the next estimate.</summary>
    private const double HearingS = 0.2;

    public int VehicleId => Flight.Planned.Task.Id;

    /// <summary>Null for a flight that kept to its plan to the end.</summary>
    public static FlownStop? Of(Evidence flight)
    {
        MulticopterPlan plan = flight.Planned.Plan;
        double Instant(double timeS) => Math.Clamp(timeS, plan.DepartS, plan.ArriveS);
        if (!flight.Wire.Conditions.Exists(now => now.Airborne) && flight.Wire.SteeredUntilS < plan.DepartS)
        {
            return new FlownStop(flight, StopKind.OnPad, plan.DepartS, plan.DepartS);
        }

        // A failsafe may take over while a planned stop still waits for room.
        if (flight.PlannedStop is { } stop && flight.Wire.SteeredUntilS >= Instant(stop.FromS))
        {
            return new FlownStop(flight, StopKind.Planned, Instant(stop.FromS), Instant(stop.ClockS(stop.RestS)));
        }

        // The link, and not the service, tells when the last setpoint went through.
        bool arrived = flight.Wire.Statuses is [.., { Message.Outcome: FlightOutcome.Arrived }] && flight.Claims.Held;
        double endedS = Instant(flight.Wire.SteeredUntilS);
        return arrived ? null : new FlownStop(flight, StopKind.Failsafe, endedS, endedS);
    }

    /// <summary>The least distance to the side or the top of the reserve, which is negative outside it.</summary>
    public JudgedStop Measure()
    {
        var (task, _, plan) = Flight.Planned;
        var sizes = new Reserves(task.Profile, plan.Tube);
        int steps = (int)Math.Ceiling((UntilS - FromS) / StepS);
        Reserve[] reserves = [.. Enumerable.Range(0, steps + 1).Select(step => At(sizes, Math.Min(UntilS, FromS + (step * StepS))))];
        var (leastM, leastS) = (double.PositiveInfinity, FromS);

        // A flight may be over before its plan is, and the vehicle then stays where it was last.
        TimedPosition last = Flight.Truth[^1];
        foreach (var (timeS, positionM) in Flight.Truth.Append(last with { TimeS = Math.Max(last.TimeS, FromS) }))
        {
            if (timeS < FromS)
            {
                continue;
            }

            double marginM = double.NegativeInfinity;
            for (int i = 0; i < reserves.Length && reserves[i].FromS <= timeS && marginM < leastM; i++)
            {
                marginM = double.MaxNumber(marginM, MarginM(reserves[i], timeS, positionM));
            }

            (leastM, leastS) = marginM < leastM ? (marginM, timeS) : (leastM, leastS);
        }

        return new JudgedStop(VehicleId, Kind, FromS, leastM, leastS);
    }

    /// <summary>What the planning of an abort of all counts on, beyond the reserves. Null if it was kept.</summary>
    public string? FindDelay()
    {
        if (Kind != StopKind.Planned || Flight.Faults is not [{ Kind: FaultKind.Abort or FaultKind.AbortAll, AtS: var orderS }])
        {
            return null;
        }

        var (task, _, plan) = Flight.Planned;
        double waitS = new PlannedStops(plan, task.Profile).LongestWait().WaitS;
        double latestS = orderS + HearingS + task.Profile.ClockErrorS + StopRules.LeadS(task.Profile) + waitS;
        return FromS > Math.Max(latestS, plan.DepartS)
            ? $"it was told to abort at {orderS:0.00} s, and began its stop only at {FromS:0.00} s."
            : null;
    }

    private static double MarginM(in Reserve reserve, double timeS, Enu positionM)
    {
        Enu fromM = (reserve.FromM - positionM).Horizontal, toM = (reserve.ToM - positionM).Horizontal;
        double asideM = reserve.RadiusM - (fromM + (Segment.NearestShare(fromM, toM) * (toM - fromM))).Length;
        return positionM.Up <= MulticopterJudge.OnGroundM ? asideM : Math.Min(asideM, reserve.TopAtM(timeS) - positionM.Up);
    }

    private Reserve At(Reserves sizes, double timeS)
    {
        ReferenceState state = Flight.Planned.Plan.Trajectory.At(timeS);
        return sizes.At(timeS, state.PositionM, state.VelocityMps);
    }
}
