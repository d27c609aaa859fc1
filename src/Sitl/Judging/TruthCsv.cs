using SafePath.Core.Plans;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

internal static class TruthCsv
{
    /// <summary>
    /// Each vehicle's rows from its departure on, with rows put in between where it moved a fifth of the separation or more.
    /// </summary>
    public static string Format(FleetPlan fleet, FleetResult result) => PositionsCsv.Format(fleet.Multicopters.Zip(
        result.Vehicles,
        (planned, flown) =>
            (flown.Id, Rows(flown.Truth.Where(row => row.TimeS >= planned.Plan.DepartS), fleet.Scenario.SeparationM / 5))));

    private static IEnumerable<TimedPosition> Rows(IEnumerable<TimedPosition> truth, double longestMoveM)
    {
        TimedPosition? last = null;
        foreach (TimedPosition row in truth)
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
