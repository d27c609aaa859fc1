using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Multicopters;
using SafePath.Precompute.Planning.Obstacles;
using SafePath.Precompute.Planning.Unicycles;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning;

public class MixingPartsTests
{
    [Theory]
    [InlineData(0, 0.05)]
    [InlineData(6, 0.05)]
    [InlineData(6, 0.2)]
    [InlineData(6, 2)]
    [InlineData(15, 0.05)]
    [InlineData(30, 0.05)]
    [InlineData(36, 0.05)]
    public void A_multicopters_hazards_hold_its_grown_cylinder_at_every_instant_and_little_more(double heightM, double clockErrorS)
    {
        var task = Vehicle(1, -30, 0, 30, 0) with
        {
            CruiseHeightM = 30,
            GoalRadiusM = 15,
            Profile = Quad with { ClockErrorS = clockErrorS },
        };
        var quad = (PlannedMulticopter)Plan(Field(task)).Vehicles[0];
        Hazard[] hazards = [.. MulticopterHazards.Flying(quad, heightM, SeparationM)];

        Assert.NotEmpty(hazards);
        for (double timeS = quad.Plan.DepartS - 3.001; timeS < 3; timeS += 0.01)
        {
            Enu atM = quad.Plan.PositionAtM(timeS);
            double aboveM = Math.Max(0, Math.Abs(atM.Up - heightM) - quad.Plan.Tube.HalfHeightM);
            Hazard[] now = [.. hazards.Where(hazard => hazard.ExistsAt(timeS))];
            Assert.Equal(aboveM < SeparationM, now.Length > 0);
            foreach (Hazard hazard in now)
            {
                double neededM = MixedScenes.RadiusM(quad, timeS) + Math.Sqrt((SeparationM * SeparationM) - (aboveM * aboveM));
                Assert.InRange(-hazard.ClearanceM(atM, timeS) - neededM, -1e-9, (SeparationM / 4) + 1e-6);
                Assert.True(quad.Plan.Trajectory.At(timeS).VelocityMps.HorizontalLength <= hazard.SpeedMps + 1e-9);
            }
        }
    }

    [Fact]
    public void A_passers_disc_holds_every_point_of_a_random_occupancy_set_and_keeps_to_its_speed()
    {
        var random = new Random(1);
        Enu Anywhere() => 60 * new Enu(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        Outline Blob()
        {
            var outline = Outline.Around(Anywhere() / 3, 10);
            for (int side = 0; side < Outline.Sides; side++)
            {
                outline[side] += 12 * (random.NextDouble() - 0.5);
            }

            return outline;
        }

        var set = new OccupancySet([.. Enumerable.Range(0, 20).Select(
            i => new OccupiedSpan(i, i + 1, [.. Enumerable.Range(0, 1 + (i % 3)).Select(_ => new MovingOutline(Blob(), Blob()))]))]);
        var passer = new Passer(Feedback(set));
        int inside = 0;
        for (int sample = 0; sample < 50_000; sample++)
        {
            var (timeS, pointM) = (20 * random.NextDouble(), Anywhere());
            var (centreM, speedMps) = passer.Motion(timeS);
            double laterS = (timeS + passer.NextBreakS(timeS)) / 2;
            Assert.True((passer.Motion(laterS).CentreM - centreM).Length <= (speedMps * (laterS - timeS)) + 1e-9);
            if (set.BeyondM(pointM, timeS) <= 0)
            {
                inside++;
                Assert.True((pointM - centreM).HorizontalLength <= passer.RadiusM(timeS));
            }
        }

        Assert.True(inside > 1000);
    }

    [Theory]
    [InlineData(-0.01, false)]
    [InlineData(0.1, true)]
    public void A_multicopter_notices_a_set_that_touches_it_for_one_short_span(double spareM, bool clear)
    {
        static OccupiedSpan Span(double fromS, double untilS, double northM) =>
            new(fromS, untilS, [new MovingOutline(Outline.Around(new Enu(0, northM), 3), Outline.Around(new Enu(0, northM), 3))]);
        var set = new OccupancySet([Span(0, 5, 80), Span(5, 5.001, 3 + SeparationM + QuadTube.RadiusM + spareM), Span(5.001, 9, 80)]);

        Assert.Equal(clear, CanHover(set, 0, -100, 100));
        Assert.True(CanHover(set, 80, -100, -0.001) && CanHover(set, 80, 9.001, 100));
    }

    [Theory]
    [InlineData(-0.01, false)]
    [InlineData(0.01, true)]
    public void A_multicopter_may_stand_between_two_pieces_of_a_set_that_sweep_past_it(double spareM, bool clear)
    {
        double laneM = 3 + SeparationM + QuadTube.RadiusM + spareM;
        static MovingOutline Lane(double northM) => new(Outline.Around(new Enu(-90, northM), 3), Outline.Around(new Enu(90, northM), 3));
        var set = new OccupancySet([new OccupiedSpan(0, 5, [Lane(laneM), Lane(-laneM - 1)])]);

        Assert.Equal(clear, CanHover(set, 0, -100, 100));
    }

    private static bool CanHover(OccupancySet set, double northM, double fromS, double untilS)
    {
        Occupant hover = new Flyer(Vehicle(1, -60, 0, 60, 0), QuadTube).Parked("own", new Enu(0, northM, 10)) with
        {
            NarrowFromS = double.NegativeInfinity,
            NarrowUntilS = double.PositiveInfinity,
        };
        return !new Traffic([new Passer(Feedback(set))], SeparationM).Contacts(hover, new Period(fromS, untilS)).Any();
    }

    private static FeedbackPlan Feedback(OccupancySet set) => new(PlanningMethod.Centralized, law: null, set)
    {
        VehicleId = 2,
        Origin = default,
        FleetStartS = 0,
        HeightM = 10,
        Path = new ArcPath(0, default, [new Leg(1, new Steering(1, 0))]),
    };
}
