using SafePath.Core.Plans;
using SafePath.Ground.Reports;
using SafePath.Precompute.Checking;
using SafePath.Sitl.Faults;

namespace SafePath.Sitl.Judging;

/// <summary>
/// Holds a run with a covered cause to what is promised for stops: each stays inside its reserve, and the separation is lost only
/// where the checker has said that it could be. For a fail-safe plan that is nowhere.
/// </summary>
/// <param name="records">One for each vehicle, in the fleet's order.</param>
internal sealed class StopJudge(FleetPlan fleet, CheckResult check, IReadOnlyList<FlightRecord> records)
{
    /// <summary>An order is heard a little after it is given.</summary>
    private const double HearingS = 0.1;

    private readonly Evidence[] _flights = [.. records.Select(record => record.Evidence).OfType<Evidence>()];

    /// <summary>Adds the stops, the losses of separation and their defects.</summary>
    /// <param name="windMps">Null if each vehicle met the most that its profile allows.</param>
    public FaultResult Decide(FaultResult fault, ClosestApproach? closest, double? windMps)
    {
        bool covered = !fleet.Vehicles.Any(vehicle => windMps > vehicle.Task.Profile.WindMps)
            && _flights.All(flight => flight.Faults is [var only] && FaultDraw.CoveredKinds.Contains(only.Kind));
        FlownStop[] stops = covered ? [.. _flights.Select(FlownStop.Of).OfType<FlownStop>()] : [];
        JudgedStop[] judged = Array.ConvertAll(stops, stop => stop.Measure());
        SeparationLoss[] losses = closest is null || closest.DistanceM >= fleet.Scenario.SeparationM ? [] :
        [
            .. Separation.OfPairs(fleet.Vehicles.Zip(records, Course.Of))
                .Where(pair => !(pair.DistanceM >= fleet.Scenario.SeparationM))
                .Select(pair => Explain(pair, [.. stops.Where(stop => stop.VehicleId == pair.FirstId || stop.VehicleId == pair.SecondId)])
                    with { IsCovered = covered }),
        ];
        return fault with
        {
            IsCovered = covered,
            Stops = judged,
            SeparationLosses = losses,
            Defects =
            [
                .. fault.Defects,
                .. stops.Zip(judged).SelectMany(each => Broken(each.First, each.Second)),
                .. losses.Where(loss => covered && check.Passed && !loss.WasNamed).Select(Unforeseen),
            ],
        };
    }

    private static IEnumerable<string> Broken(FlownStop stop, JudgedStop judged)
    {
        string?[] texts =
        [
            MulticopterJudge.FindBreach(stop.Flight.Planned, stop.Flight.Truth.Where(row => row.TimeS < stop.FromS)) is { } breach
                ? $"before its stop it {breach}"
                : null,
            judged.MarginM >= 0 ? null
                : $"its stop from {judged.FromS:0.00} s left its reserve, by {-judged.MarginM:0.00} m at {judged.MarginAtS:0.00} s.",
            stop.FindDelay(),
        ];
        return texts.OfType<string>().Select(text => $"Vehicle {stop.VehicleId}: {text}");
    }

    private static bool Meets(StopHazard hazard, double fromS, double untilS) =>
        hazard.Spans.Any(span => span.FromS <= untilS && fromS <= span.UntilS);

    private string Unforeseen(SeparationLoss loss) =>
        $"Vehicles {loss.Approach.FirstId} and {loss.Approach.SecondId} lost their separation at {loss.Approach.TimeS:0.00} s under a "
        + (check.FailSafe ? "covered cause, though the plan is fail-safe." : "covered cause, where the check had named no danger.");

    /// <param name="stops">Those of the pair.</param>
    private SeparationLoss Explain(ClosestApproach pair, FlownStop[] stops)
    {
        FlownStop? first = stops.MinBy(stop => stop.FromS);
        bool OfPair(int? id) => id is null || id == pair.FirstId || id == pair.SecondId;
        bool named = (check.Stops?.Hazards ?? []).Any(each => OfPair(each.VehicleId) && OfPair(each.OtherId) && Names(each, stops));
        return new SeparationLoss(pair, first?.VehicleId, first?.FromS, named);
    }

    private bool Names(StopHazard hazard, FlownStop[] stops)
    {
        if (hazard.Cause == HazardCause.AbortOfAll)
        {
            return _flights.SelectMany(flight => flight.Faults).Any(fault => fault is { Kind: FaultKind.AbortAll, Form: FaultForm.Plain }
                && Meets(hazard, fault.AtS, fault.AtS + HearingS));
        }

        return hazard.Cause == HazardCause.CannotStop
            ? stops.Length > 0
            : stops.Any(stop => stop.VehicleId == hazard.VehicleId && Meets(hazard, stop.FromS, stop.UntilS));
    }
}
