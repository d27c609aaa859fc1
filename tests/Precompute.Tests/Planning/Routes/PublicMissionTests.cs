using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Importing;
using static SafePath.Precompute.Tests.Planning.Routes.RouteScenes;

namespace SafePath.Precompute.Tests.Planning.Routes;

public class PublicMissionTests
{
    [SharedTheory]
    [InlineData("plan/01-multicopter-box.plan")]
    [InlineData("plan/04-survey-v5.plan")]
    [InlineData("plan/06-speed-change-fence-v1.plan")]
    [InlineData("plan/07-rally-points.plan")]
    [InlineData("plan/08-old-coordinate-key.plan")]
    [InlineData("plan/09-legacy-format.mission")]
    [InlineData("waypoints/01-crlf-simple.waypoints")]
    [InlineData("waypoints/05-zero-home.waypoints")]
    public void A_public_mission_is_planned_as_it_is_imported(string name)
    {
        Scenario scenario = Imported(name);

        MulticopterPlan plan = PlanOf(Scenes.Plan(scenario));

        Assert.Equal((0, ((MulticopterTask)scenario.Vehicles[0]).Route.Count), (plan.DepartS, plan.WaypointTimesS.Count));
        Assert.Equal(0, (plan.Trajectory.EndM - scenario.Vehicles[0].GoalM).Length, 1e-6);
    }

    [SharedFact]
    public void The_survey_of_4400_km_is_refused_for_the_ten_days_that_it_would_take() =>
        Assert.Matches(@"its route takes 24\d\.?\d? h, and no flight", Refusal(Imported("waypoints/03-800-waypoints.txt")));

    private static Scenario Imported(string name) =>
        Importer.Import([Repository.Shared($"field-files/{name}")], new ImportOptions()).Scenario;
}
