using SafePath.Core.Frames;
using SafePath.Core.Protocol;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Tests;

/// <summary>The example's height limit is 1.5 m.</summary>
public class HeightTests
{
    [Theory]
    [InlineData(-1.3, 10, Cause.None, null)]
    [InlineData(-2, 2.5, Cause.HeightError, null)]
    [InlineData(-2, 10, Cause.HeightLost, 3.75)]
    [InlineData(2, 10, Cause.HeightLost, 3.75)]
    [InlineData(-4, 1.5, Cause.HeightLost, 0.75)]
    public void A_height_error_lands_the_vehicle_only_if_it_is_large_or_lasts(double upM, double untilS, Cause cause, double? landsAfterS)
    {
        double fromS = Story.Plan.CruiseFromS + 1;
        var story = new Story
        {
            ErrorM = planS => new Enu(0, 0, upM * Math.Clamp(Math.Min(planS - fromS, untilS + 1 - (planS - fromS)), 0, 1)),
        };

        story.Start().RunUntil(fromS + 15);

        double[] landsS = [.. story.Requests.Where(sent => sent.Request == AutopilotRequest.Land).Select(sent => sent.PlanS - fromS)];
        Assert.Equal(cause, story.Status.Cause);
        Assert.Equal(landsAfterS is { } afterS ? [afterS] : [], landsS, (expected, actual) => Math.Abs(expected - actual) < 0.05);
    }
}
