using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Checking;

namespace SafePath.Precompute.Tests.Planning;

public class RandomScenarioTests
{
    [Fact]
    public void A_random_scenario_passes_the_checker_or_is_refused_because_it_is_impossible()
    {
        const int Count = 40;
        int refused = 0;
        for (int seed = 0; seed < Count; seed++)
        {
            Scenario scenario = RandomScenes.Make(seed);
            try
            {
                FleetPlan fleet = Scenes.Plan(scenario);
                Assert.Empty(PlanChecker.Check(fleet).Violations);
            }
            catch (RefusalException refusal)
            {
                Assert.StartsWith("No plan for vehicle", refusal.Message);
                Assert.False(new Survey(scenario).LooksPossible(), $"Seed {seed}: {refusal.Message}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, Count / 4);
    }

    [Fact]
    public void The_survey_that_judges_refusals_tells_an_open_gap_from_a_closed_one()
    {
        static bool LooksPossible(double halfGapM) => new Survey(Scenes.Field(Scenes.Vehicle(1, -20, 20, 20, 20)) with
        {
            AreaM = Scenes.Box(-30, -30, 30, 30),
            KeepOut = [Scenes.Zone("south", 0, -40, 1, -halfGapM), Scenes.Zone("north", 0, halfGapM, 1, 40)],
        }).LooksPossible();

        Assert.True(LooksPossible(3.5));
        Assert.False(LooksPossible(2.5));
    }
}
