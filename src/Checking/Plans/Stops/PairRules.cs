using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Checking.Plans.Stops;

/// <summary>What two multicopters must keep to, so that they stay apart when one of them stops or both abort.</summary>
/// <param name="fleet">From the first departure to the last arrival.</param>
internal sealed class PairRules(Scenario scenario, PlanSpan fleet)
{
    /// <summary>A separation that is not a number is a violation already, and would give a search no end.</summary>
    private readonly double _leastM = double.MaxNumber(scenario.SeparationM - PlanChecker.AllowanceM, PlanChecker.AllowanceM);

    /// <param name="aborts">An abort of all is the same for the pair in either order, so it is tested in only one.</param>
    public bool AreKept(Stopper first, Stopper second, bool aborts) =>
        !Search(first, second, columns: false).Fails(Stops(first.Plan.DepartS, first.Plan.ArriveS))
        && !(aborts && Search(first, second, columns: true).Fails(Aborts(first, second, fleet.FromS, fleet.UntilS)));

    public IEnumerable<StopHazard> OfStop(Stopper first, Stopper second)
    {
        var (departS, arriveS) = first.Flight;
        GapSearch search = Search(first, second, columns: false);
        if (SpanList.Of(first.Flight, (fromS, untilS) => search.Fails(Stops(fromS, untilS))) is not [var earliest, ..] spans)
        {
            yield break;
        }

        var (at, gapM) = search.Least(Stops(departS, arriveS));
        var stop = new StopHazard
        {
            Cause = HazardCause.Stop,
            VehicleId = first.Plan.VehicleId,
            OtherId = second.Plan.VehicleId,
            Spans = spans,
            WorstS = at.FirstS,
            GapM = gapM,
            OtherS = at.SecondS,
        };
        if (earliest.FromS == departS && search.Fails(Stops(departS, departS)))
        {
            (at, gapM) = search.Least(Stops(departS, departS));
            yield return stop with
            {
                Cause = HazardCause.NeverLeaves,
                Spans = [new PlanSpan(departS, departS)],
                WorstS = departS,
                GapM = gapM,
                OtherS = at.SecondS,
            };
        }

        yield return stop;
    }

    public StopHazard? OfAbort(Stopper first, Stopper second)
    {
        GapSearch search = Search(first, second, columns: true);
        if (SpanList.Of(fleet, (fromS, untilS) => search.Fails(Aborts(first, second, fromS, untilS))) is not [_, ..] spans)
        {
            return null;
        }

        // The order at which the one that is behind halts at the worst place, or else the nearest that can bring both there.
        var (at, gapM) = search.Least(Aborts(first, second, fleet.FromS, fleet.UntilS));
        double haltsS = Math.Min(at.FirstS - (first.RampS / 2), at.SecondS - (second.RampS / 2));
        double earliestS = Math.Max(at.FirstS - RunsOnS(first, second), at.SecondS - RunsOnS(second, first));
        return new StopHazard
        {
            Cause = HazardCause.AbortOfAll,
            VehicleId = first.Plan.VehicleId,
            OtherId = second.Plan.VehicleId,
            Spans = spans,
            WorstS = Math.Clamp(Math.Max(haltsS, earliestS), spans[0].FromS, spans[^1].UntilS),
            GapM = gapM,
            OtherS = at.SecondS,
        };
    }

    /// <summary>Each of these stops, with every time from then on.</summary>
    private static Region Stops(double fromS, double untilS) =>
        new(new Times(fromS, fromS), new Times(untilS, double.PositiveInfinity), 0, double.PositiveInfinity);

    /// <summary>The places in their plans at which two vehicles can be together, after an order that is first heard in this span.</summary>
    private Region Aborts(Stopper first, Stopper second, double fromS, double untilS)
    {
        double firstS = RunsOnS(first, second), secondS = RunsOnS(second, first);
        return new Region(new Times(fromS, fromS), new Times(untilS + firstS, untilS + secondS), -firstS, secondS);
    }

    /// <summary>How much further along its plan a vehicle can get than one that hears first, and halts at once.</summary>
    private double RunsOnS(Stopper late, Stopper early) =>
        scenario.AbortSpreadS + late.Profile.ClockErrorS + early.Profile.ClockErrorS + late.RunsOnS;

    private GapSearch Search(Stopper first, Stopper second, bool columns) => new(new StopGap(first, second, columns), _leastM);
}
