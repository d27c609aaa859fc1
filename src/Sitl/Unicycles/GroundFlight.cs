using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Unicycles;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Unicycles;

/// <summary>Flies the methods that do not go onboard, by applying their laws straight to the vehicle.</summary>
internal static class GroundFlight
{
    private const int StepsPerDecision = 4;

    /// <summary>The basic method: the path's own commands, whatever becomes of them.</summary>
    public static FlightRecord Replay(PathPlan plan, Body body)
    {
        foreach (var (index, leg) in plan.Path.Legs.Index())
        {
            body.Fly(leg.Steering, plan.Path.TimesS[index], plan.Path.TimesS[index + 1]);
        }

        return Record(body, FlightOutcome.Arrived);
    }

    /// <param name="pilot">Steers wherever the law leaves the choice free.</param>
    public static FlightRecord Follow(FeedbackPlan plan, Body body, Wanderer pilot)
    {
        IReadOnlyList<double> timesS = plan.Law.TimesS;
        var follower = new LawFollower(plan.Law, body.Profile);
        body.Appear(timesS[0]);
        for (int decision = 0; decision < timesS.Count - 1 && !body.HasStopped; decision++)
        {
            var (fromS, untilS) = (timesS[decision], timesS[decision + 1]);
            if (follower.Next(body.Pose) is not { } ruling)
            {
                return Record(body, FlightOutcome.LandedEarly);
            }

            body.Fly(ruling.IsFree ? pilot.Choose(fromS, untilS - fromS, body.Pose) : ruling.Steering, fromS, untilS, StepsPerDecision);
        }

        return Record(body, FlightOutcome.Arrived);
    }

    private static FlightRecord Record(Body body, FlightOutcome outcome) =>
        new(body.Truth, Disarmed: true, outcome, GuaranteeHeld: outcome == FlightOutcome.Arrived, Estimates: [], Events: []);
}
