using SafePath.Checking.Plans;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Tests.Planning.Feedback;

namespace SafePath.Precompute.Tests.Checking;

public class LawProofTests
{
    private static readonly Lazy<FleetPlan> Planned = new(() => Yard.Plan(Yard.Scene(Yard.Eastbound), PlanningMethod.Centralized));

    private static PlannedUnicycle Vehicle => (PlannedUnicycle)Planned.Value.Vehicles[0];

    private static FeedbackPlan Plan => (FeedbackPlan)Vehicle.Plan;

    private static FeedbackLaw Law => Plan.Law;

    [Fact]
    public void A_plan_passes_and_is_the_same_file_when_read_and_written_again()
    {
        byte[] file = FlightPlanFile.Encode(Plan);

        Assert.Empty(Violations(Plan));
        Assert.Equal(file, FlightPlanFile.Encode(FlightPlanFile.Decode(file, "plan")));
    }

    [Fact]
    public void A_law_made_for_less_disturbance_fails()
    {
        Assert.Contains("out of its occupancy set", Assert.Single(Violations(Plan, Yard.Paper with { WindMps = 0.11 })));
        Assert.Contains("its law", Assert.Single(Violations(Plan, Yard.Paper with { TurnErrorRadS = 0.21 })));
    }

    [Fact]
    public void A_set_that_is_thinner_than_its_law_needs_fails()
    {
        OccupiedSpan[] spans = [.. Plan.Occupancy.Spans];
        spans[5] = spans[5] with { Pieces = [.. spans[5].Pieces.Select(piece => piece with { Until = piece.Until.Grown(-0.001) })] };

        Assert.Contains("out of its occupancy set between", Assert.Single(Violations(Plan with { Occupancy = new OccupancySet(spans) })));
    }

    [Fact]
    public void A_law_with_one_cell_missing_fails()
    {
        LawSheet[][] sheets = [.. Law.Sheets.Select(some => some.ToArray())];
        LawSheet middle = sheets[4][sheets[4].Length / 2];
        byte[] codes = [.. middle.Codes];
        codes[codes.Length / 2] = FeedbackLaw.NoCode;
        sheets[4][sheets[4].Length / 2] = middle with { Codes = codes };

        Assert.Contains("has no command for", Assert.Single(Violations(Plan with { Law = Law with { Sheets = sheets } })));
    }

    [Fact]
    public void A_law_that_ends_before_the_slowest_flight_arrives_fails()
    {
        FeedbackPlan cut = Plan with
        {
            Law = Law with { Sheets = [.. Law.Sheets.SkipLast(1)], TimesS = [.. Law.TimesS.SkipLast(1)] },
            Occupancy = new OccupancySet([.. Plan.Occupancy.Spans.SkipLast(1)]),
        };

        Assert.Contains(Violations(cut), violation => violation.Contains("short of its goal"));
    }

    [Fact]
    public void A_law_that_is_not_the_vehicles_to_fly_fails()
    {
        string With(FeedbackLaw law) => Assert.Single(Violations(Plan with { Law = law }));
        FeedbackLaw Ruled(Func<Ruling, Ruling> change) => Law with { Rulings = [.. Law.Rulings.Select(change)] };

        Assert.Contains("has no command for", With(Ruled(ruling => ruling with { IsFree = true })));
        Assert.Contains("beyond its profile's limits", With(Ruled(ruling => ruling with { Steering = new Steering(1.01, 0) })));
        Assert.Contains("beyond its profile's limits", With(Ruled(ruling => ruling with { Steering = new Steering(1, double.NaN) })));
        Assert.Contains("same start and times", With(Law with { TimesS = [.. Law.TimesS.Select(timeS => timeS + 0.001)] }));
        Assert.Contains("do not suit", With(Law with { Lattice = Law.Lattice with { CellM = 1e-9 } }));
        Assert.Contains("do not suit", With(Law with { Lattice = Law.Lattice with { FirstHeading = 5 } }));
        Assert.Contains("whole number of control periods", Assert.Single(Violations(Plan, Yard.Paper with { ControlPeriodS = 0.0049 })));
    }

    [Fact]
    public void A_damaged_body_under_a_right_checksum_is_refused_or_checked_and_never_crashes()
    {
        byte[] file = FlightPlanFile.Encode(Plan);
        var random = new Random(4);
        int refused = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            byte[] damaged = [.. file];
            damaged[random.Next(20 + BitConverter.ToInt32(file, 12), file.Length - 32)] ^= (byte)(1 << random.Next(8));
            System.Security.Cryptography.SHA256.HashData(damaged.AsSpan(..^32), damaged.AsSpan(^32..));
            try
            {
                refused += Math.Min(1, Violations((FeedbackPlan)FlightPlanFile.Decode(damaged, "plan")).Count);
            }
            catch (InputException error)
            {
                Assert.StartsWith("plan: the flight plan is corrupt", error.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 40, 60);
    }

    private static IReadOnlyList<string> Violations(FeedbackPlan plan, UnicycleProfile? profile = null)
    {
        PlannedUnicycle vehicle = Vehicle with { Plan = plan, Task = Vehicle.Task with { Profile = profile ?? Yard.Paper } };
        return PlanChecker.Check(new FleetPlan(Planned.Value.Scenario with { Vehicles = [vehicle.Task] }, [vehicle])).Violations;
    }
}
