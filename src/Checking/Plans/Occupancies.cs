using SafePath.Checking.Plans.Geometry;
using SafePath.Checking.Plans.Tasks;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.Plans;

/// <summary>Derives from each kind of plan the space that its vehicle occupies.</summary>
internal static class Occupancies
{
    /// <summary>Leaves out the plans that cannot be measured; their own rules have already failed them.</summary>
    public static Occupancy[] Of(IEnumerable<PlannedVehicle> vehicles)
    {
        PlannedVehicle[] sound = [.. vehicles.Where(vehicle => IsSound(vehicle.Plan))];
        if (sound.Length == 0)
        {
            return [];
        }

        // Nothing changes before the first departure or after the last arrival, so a second more stands for all time.
        double fromS = sound.Min(vehicle => vehicle.Plan.DepartS) - 1, untilS = sound.Max(vehicle => vehicle.Plan.ArriveS) + 1;
        return [.. sound.Select(vehicle => vehicle switch
        {
            PlannedMulticopter multicopter => Cylinders(multicopter.Plan, multicopter.Table.Profile.ClockErrorS, fromS, untilS),
            { Plan: FeedbackPlan plan } => Set(plan),
            _ => Tube((PathPlan)vehicle.Plan, vehicle.Plan.TubeRadiusM),
        })];
    }

    public static IEnumerable<Arc> Arcs(UnicyclePlan plan) => plan.Path.Legs.Select((leg, i) =>
    {
        double fromS = plan.Path.TimesS[i];
        Pose pose = plan.Path.At(fromS);
        Enu atM = pose.PositionM with { Up = plan.HeightM };
        return Arc.Turning(fromS, plan.Path.TimesS[i + 1], atM, leg.Steering.SpeedMps * pose.Forward, leg.Steering.TurnRateRadS);
    });

    private static bool IsSound(FlightPlan plan) => plan is UnicyclePlan unicycle
        ? UnicycleRules.Malformation(unicycle) is null
            && (plan is not FeedbackPlan feedback || FeedbackRules.Malformation(feedback) is null)
        : PlanRules.Malformation((MulticopterPlan)plan) is null;

    private static Occupancy Tube(UnicyclePlan plan, double radiusM) =>
        new(plan, [.. Arcs(plan).Select(arc => new Stretch(arc, new Cylinder(radiusM, 0)))]);

    private static Occupancy Set(FeedbackPlan plan)
    {
        Stretch Of(OccupiedSpan span) =>
            new(Arc.Standing(span.FromS, span.UntilS, new Enu(0, 0, plan.HeightM)), default, new Cluster(span));
        return new Occupancy(plan, [.. plan.Occupancy.Spans.Select(Of)], Tube(plan, 0));
    }

    public static Occupancy Cylinders(MulticopterPlan plan, double clockS, double fromS, double untilS)
    {
        Trajectory trajectory = plan.Trajectory;
        double[] timesS =
        [
            .. trajectory.Knots.Select(knot => knot.TimeS)
                .Concat([fromS, untilS, plan.TrackFromS, plan.TrackUntilS])
                .Concat(new[] { plan.TrackFromS + clockS, plan.TrackUntilS - clockS }.Where(timeS => timeS > fromS && timeS < untilS))
                .Distinct()
                .Order(),
        ];
        var stretches = new Stretch[timesS.Length - 1];
        int knot = 0;
        for (int i = 0; i < stretches.Length; i++)
        {
            while (knot < trajectory.Knots.Count - 2 && trajectory.Knots[knot + 1].TimeS <= timesS[i])
            {
                knot++;
            }

            var (positionM, velocityMps, accelMps2) = trajectory.At(timesS[i]);
            Arc arc = timesS[i] >= plan.DepartS && timesS[i + 1] <= plan.ArriveS
                ? new Arc(timesS[i], timesS[i + 1], new Motion(positionM, velocityMps, accelMps2, trajectory.JerkMps3(knot)))
                : Arc.Standing(timesS[i], timesS[i + 1], positionM);
            stretches[i] = new Stretch(arc, new Cylinder(RadiusM(plan, arc.FromS, arc.UntilS, clockS), plan.Tube.HalfHeightM));
        }

        return new Occupancy(plan, stretches);
    }

    /// <summary>A vehicle whose clock is off changes between column and tube early or late, so near those times it claims both.</summary>
    public static double RadiusM(MulticopterPlan plan, double fromS, double untilS, double clockS)
    {
        bool tube = untilS > plan.TrackFromS && fromS < plan.TrackUntilS;
        bool column = fromS < plan.TrackFromS + clockS || untilS > plan.TrackUntilS - clockS;
        return Math.Max(tube ? plan.Tube.RadiusM : 0, column ? plan.Tube.ColumnRadiusM : 0);
    }
}
