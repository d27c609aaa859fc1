using SafePath.Core.Plans;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Unicycles;

/// <summary>Where a multicopter's cylinder, grown by the separation, cuts the level at which a unicycle flies.</summary>
internal static class MulticopterHazards
{
    /// <summary>In a climb or a descent, the cut grows and shrinks in this many steps.</summary>
    private const int Steps = 4;

    /// <summary>Heights that are the separation apart but for rounding count as apart.</summary>
    private const double RoundingM = 1e-8;

    /// <summary>A later multicopter on the ground. It is left the spare room that its own search will ask for.</summary>
    public static IEnumerable<Hazard> Standing(Occupant parked, double heightM, double separationM) =>
        AcrossM(heightM - parked.HalfHeightM, separationM + (3 * Traffic.SpareM)) is { } acrossM
            ? [new DiscHazard(parked.Name, parked.SinceS, parked.UntilS, 0, _ => parked.Path.StartM, parked.WidestRadiusM + acrossM)]
            : [];

    /// <summary>An earlier multicopter: on its pad for ever before its flight, and on its spot for ever after.</summary>
    public static IEnumerable<Hazard> Flying(PlannedMulticopter other, double heightM, double separationM)
    {
        MulticopterPlan plan = other.Plan;
        double narrowFromS = plan.TrackFromS + other.Task.Profile.ClockErrorS;
        double narrowUntilS = plan.TrackUntilS - other.Task.Profile.ClockErrorS;
        double[] phasesS =
            [double.NegativeInfinity, plan.DepartS, plan.CruiseFromS, plan.CruiseUntilS, plan.ArriveS, double.PositiveInfinity];
        double[] turnsS = [.. new TurningPoints(plan.Trajectory).TimesS.Order()];
        IEnumerable<double> stepsS = StepsS(plan, turnsS, heightM, separationM);
        double[] cutsS = [.. phasesS.Concat([narrowFromS, narrowUntilS]).Concat(stepsS).Distinct().Order()];
        int turn = 0;
        foreach (var (fromS, untilS) in cutsS.Zip(cutsS.Skip(1)))
        {
            // A route can rise and fall between two cuts.
            List<double> heightsM = [plan.PositionAtM(fromS).Up, plan.PositionAtM(untilS).Up];
            for (; turn < turnsS.Length && turnsS[turn] < untilS; turn++)
            {
                heightsM.Add(plan.PositionAtM(turnsS[turn]).Up);
            }

            double apartM = Math.Max(heightsM.Min() - heightM, heightM - heightsM.Max()) - plan.Tube.HalfHeightM;
            if (AcrossM(apartM, separationM) is { } acrossM)
            {
                string part = untilS <= plan.DepartS ? "pad" : fromS >= plan.ArriveS ? "landing spot" : "flight";
                bool cruises = fromS >= plan.CruiseFromS && untilS <= plan.CruiseUntilS;
                yield return new DiscHazard(
                    $"the {part} of vehicle {plan.VehicleId}",
                    fromS,
                    untilS,
                    cruises ? other.Task.Profile.Plan.SpeedMps : 0,
                    plan.PositionAtM,
                    acrossM + (fromS >= narrowFromS && untilS <= narrowUntilS ? plan.Tube.RadiusM : plan.Tube.ColumnRadiusM));
            }
        }
    }

    /// <summary>How far apart across two things must be that are this far apart in height. Null if any distance will do.</summary>
    public static double? AcrossM(double apartM, double separationM) =>
        apartM < separationM - RoundingM ? Math.Sqrt((separationM * separationM) - Math.Pow(Math.Max(0, apartM), 2)) : null;

    /// <summary>When the distance needed across passes each of its steps, the first of which is none at all.</summary>
    /// <param name="turnsS">In order. Between two of them the height only rises or only falls.</param>
    private static IEnumerable<double> StepsS(MulticopterPlan plan, double[] turnsS, double heightM, double separationM) =>
        from step in Enumerable.Range(0, Steps)
        let apartM = plan.Tube.HalfHeightM + (separationM * Math.Sqrt(1 - Math.Pow((double)step / Steps, 2)))
        from upM in new[] { heightM - apartM, heightM + apartM }
        where upM > 0
        from span in turnsS.Zip(turnsS.Skip(1))
        let rises = plan.PositionAtM(span.First).Up < upM
        where rises != (plan.PositionAtM(span.Second).Up < upM)
        select rises ? PassesS(plan, upM, span.First, span.Second) : PassesS(plan, upM, span.Second, span.First);

    private static double PassesS(MulticopterPlan plan, double upM, double belowS, double aboveS)
    {
        for (int halving = 0; halving < 50; halving++)
        {
            double middleS = (belowS + aboveS) / 2;
            (belowS, aboveS) = plan.PositionAtM(middleS).Up < upM ? (middleS, aboveS) : (belowS, middleS);
        }

        return belowS;
    }
}
