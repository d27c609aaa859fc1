using static SafePath.Core.Plans.FlightPlanFile;

namespace SafePath.Core.Plans;

/// <summary>Finite numbers in a plan's body can still add up to infinity, or to a flight that nothing could ever finish sampling.</summary>
internal static class PlanExtent
{
    public static bool IsWithinReach(FlightPlan plan) => plan switch
    {
        MulticopterPlan multicopter => IsWithinReach(multicopter),
        FeedbackPlan feedback => IsWithinReach(feedback.Path) && AreTimes(plan.DepartS, plan.ArriveS)
            && feedback.Law.TimesS.All(timeS => Math.Abs(timeS) <= Far)
            && feedback.Occupancy.Spans.All(span => AreTimes(span.FromS, span.UntilS)) && plan.TubeRadiusM <= Far,
        _ => IsWithinReach(((UnicyclePlan)plan).Path),
    };

    public static bool IsWithinReach(MulticopterPlan plan) =>
        AreTimes(plan.DepartS, plan.ArriveS)
        && plan.Trajectory.Knots.Zip(plan.Trajectory.Knots.Skip(1)).All(pair => ReachM(plan.Trajectory, pair.First, pair.Second) <= Far);

    private static bool IsWithinReach(Unicycles.ArcPath path) =>
        AreTimes(path.StartS, path.EndS) && path.Legs.Sum(leg => leg.DurationS * Math.Abs(leg.Steering.SpeedMps)) <= Far;

    private static bool AreTimes(double fromS, double untilS) => fromS >= -Far && untilS > fromS && untilS <= Far;

    /// <summary>No point between the two knots is further from the origin.</summary>
    private static double ReachM(Trajectory path, Knot from, Knot until)
    {
        var (positionM, velocityMps, _) = path.At(from.TimeS);
        double spanS = until.TimeS - from.TimeS, mostMps2 = Math.Max(from.AccelMps2.Length, until.AccelMps2.Length);
        return Math.Max(path.At(until.TimeS).PositionM.Length, positionM.Length + (spanS * (velocityMps.Length + (spanS * mostMps2 / 2))));
    }
}
