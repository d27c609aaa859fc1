using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>Decides whether the service responded to a run's faults as required. That is apart from whether the promise was kept.</summary>
internal static class FaultJudge
{
    /// <summary>The slowest response, to a rising wind, must be over before the landing begins.</summary>
    private const double LongestDutyS = 10;

    /// <param name="records">One for each vehicle, in the fleet's order.</param>
    public static FleetResult Decide(
        FleetResult result, FleetPlan fleet, CheckResult check, IReadOnlyList<FlightRecord> records, SitlOptions options)
    {
        if (records.Select(record => record.Evidence).FirstOrDefault(each => each?.Faults is [{ Form: not FaultForm.Follows }, ..])
            is not { } flight)
        {
            return result;
        }

        int id = flight.Planned.Task.Id;
        Duty[] duties = IsTimed(flight, options) ? new Duties(flight, flight.Faults[0]).All() : [];
        List<string> defects =
        [
            .. fleet.Vehicles.Zip(records).SelectMany(each => Broken(each.First, each.Second)
                .Select(text => $"Vehicle {each.First.Task.Id}: {text}")),
            .. duties.Where(duty => !duty.Met).Select(duty => $"Vehicle {id}: not met: {duty}."),
        ];
        InjectedFault[] faults =
        [
            .. flight.Faults.Select(each =>
                new InjectedFault(each.Kind.Name(), each.Detail, each.AtS, FaultDraw.PhaseAt(flight.Planned, each.AtS))),
        ];
        FaultResult fault = new StopJudge(fleet, check, records)
            .Decide(new FaultResult(id, faults, duties, defects), result.Closest, options.WindSpeedMps);
        return result with { Fault = fault, Failures = [.. fault.Defects, .. result.Failures] };
    }

    private static IEnumerable<string> Broken(PlannedVehicle planned, FlightRecord record)
    {
        if (record.Evidence is { } flight)
        {
            return Invariants.Broken(flight);
        }

        return planned is PlannedMulticopter other && record.Claims is { } claims
            && Invariants.FalseGuarantee(other, claims, record.Truth) is { } text ? [text] : [];
    }

    /// <summary>Deadlines apply where one large fault is all that went wrong, and struck where they were set for.</summary>
    private static bool IsTimed(Evidence flight, SitlOptions options)
    {
        MulticopterPlan plan = flight.Planned.Plan;
        bool inCruise = options.FaultAtS >= plan.CruiseFromS
            && options.FaultAtS <= Math.Min(plan.CruiseUntilS, plan.TrackUntilS - LongestDutyS);
        return !options.DrawsFaults
            && !(options.WindSpeedMps > flight.Planned.Task.Profile.WindMps)
            && (options.FaultAtS is null || (inCruise && options.Fault != FaultKind.BadAcks));
    }
}
