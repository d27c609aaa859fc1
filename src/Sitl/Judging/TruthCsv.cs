using SafePath.Core.Plans;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

internal static class TruthCsv
{
    /// <summary>Of the separation: a fifth, less room for the rounding of the rows.</summary>
    private const double MoveShare = 0.19;

    /// <summary>An arrival can follow a sample so closely that both rows would show one time.</summary>
    private const double ShortestStepS = 2e-6;

    /// <summary>Each vehicle's rows from its departure on, with rows put in between where it moved too far.</summary>
    public static void Write(Stream stream, FleetPlan fleet, FleetResult result, CancellationToken cancellation) => PositionsCsv.Write(
        stream,
        fleet.Vehicles.Zip(
            result.Vehicles,
            (planned, flown) => (flown.Id, Rows(flown.Truth, planned.Plan.DepartS, MoveShare * fleet.Scenario.SeparationM))),
        cancellation);

    private static IEnumerable<TimedPosition> Rows(IReadOnlyList<TimedPosition> truth, double departS, double longestMoveM)
    {
        TimedPosition? last = null;
        foreach (TimedPosition row in truth.Where((row, i) =>
            row.TimeS >= departS && (i + 1 == truth.Count || truth[i + 1].TimeS - row.TimeS >= ShortestStepS)))
        {
            var (fromS, fromM) = last ?? row;
            int parts = (int)Math.Min(1000, (row.PositionM - fromM).Length / longestMoveM) + 1;
            for (int part = 1; part < parts; part++)
            {
                double share = (double)part / parts;
                yield return new TimedPosition(double.Lerp(fromS, row.TimeS, share), fromM + (share * (row.PositionM - fromM)));
            }

            yield return row;
            last = row;
        }
    }
}
