using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>Decides whether the service responded to a run's faults as required. That is apart from whether the promise was kept.</summary>
internal static class FaultJudge
{
    /// <param name="records">One for each vehicle, in the fleet's order.</param>
    /// <param name="timed">The one fault is all that went wrong, and is large enough for its deadlines to apply.</param>
    public static FleetResult Decide(FleetResult result, FleetPlan fleet, IReadOnlyList<FlightRecord> records, bool timed)
    {
        if (records.Select(record => record.Evidence).OfType<Evidence>().FirstOrDefault() is not { } flight)
        {
            return result;
        }

        int id = flight.Planned.Task.Id;
        Duty[] duties = timed ? new Duties(flight, flight.Faults[0]).All() : [];
        List<string> defects =
        [
            .. Invariants.Broken(flight).Select(text => $"Vehicle {id}: {text}"),
            .. duties.Where(duty => !duty.Met).Select(duty => $"Vehicle {id}: not met: {duty}."),
        ];
        foreach (var (planned, record) in fleet.Vehicles.Zip(records))
        {
            if (planned is PlannedMulticopter other && record is { Evidence: null, Claims: { } claims }
                && Invariants.FalseGuarantee(other, claims, record.Truth) is { } text)
            {
                defects.Add($"Vehicle {other.Task.Id}: {text}");
            }
        }

        InjectedFault[] faults =
        [
            .. flight.Faults.Select(each =>
                new InjectedFault(each.Kind.Name(), each.Detail, each.AtS, FaultDraw.PhaseAt(flight.Planned, each.AtS))),
        ];
        return result with { Fault = new FaultResult(id, faults, duties, defects), Failures = [.. defects, .. result.Failures] };
    }
}
