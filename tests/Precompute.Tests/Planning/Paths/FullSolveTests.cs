using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;
using SafePath.Precompute.Planning.Unicycles;
using static SafePath.Precompute.Tests.Planning.Paths.Trip;
using static SafePath.Precompute.Tests.Planning.Scenes;

namespace SafePath.Precompute.Tests.Planning.Paths;

/// <summary>Holds the search against the paper's own method: a level-set solve over position and heading.</summary>
public class FullSolveTests
{
    private static readonly KeepOutZone[] Banks = [Zone("north", -2, 0.6, 2, 2), Zone("south", -2, -2, 2, -0.6)];

    /// <summary>Where a path grazes an obstacle the grid costs about two cells of flight, so the flights are ninety cells long.</summary>
    private static readonly Trip Strip = new(new Enu(-1.3, 0.3), 110, new Enu(1.3, 0.3), 0.3)
    {
        Limits = new(1, 1, 3),
        RadiusM = 0.05,
        SeparationM = 0.1,
        HalfWidthM = 1.5,
        Zones = Banks,
    };

    private static readonly Dictionary<string, Trip> Trips = new()
    {
        ["a zone"] = Strip with { Zones = [.. Banks, new("hill", [new(-1, 0.65), new(-0.2, -0.2), new(0.2, -0.2), new(1, 0.65)])] },
        ["head on"] = Strip with { RadiusM = 0, Hazards = [Passing(new Enu(0, 0.3), -1.2, new Enu(-0.4, 0), 0.6)] },
        ["a zone, crossing traffic and a range of speeds"] = Strip with
        {
            HeadingDeg = 45,
            Limits = new(0.4, 1, 3),
            Zones = [.. Banks, new("hill", [new(-0.8, 0.65), new(-0.2, -0.15), new(0.2, -0.15), new(0.8, 0.65)])],
            Hazards = [Passing(new Enu(0.7, 0), -0.3, new Enu(0, 0.5), 0.15)],
        },
    };

    public static TheoryData<string> Names => [.. Trips.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_departure_is_within_three_percent_of_the_flight_time_of_the_full_solves(string name)
    {
        Trip trip = Trips[name];
        double fullS = FullSolveDepartureS(trip), unhinderedS = (trip with { Zones = [], Hazards = [] }).Plan().StartS;

        Assert.Equal(fullS, trip.Plan().StartS, -0.03 * fullS);
        Assert.True(fullS < 1.09 * unhinderedS, $"The obstacles hardly matter: {fullS} s with them, and {unhinderedS} s without.");
    }

    private static double FullSolveDepartureS(Trip trip)
    {
        const double StepS = 0.02;
        Surroundings around = trip.Around;
        Pose start = around.Task.Start;
        Grid grid = BackwardSet.GridOver(new Enu(-1.56, -0.66), new Enu(1.56, 0.66), cellM: 0.03, headings: 64);
        var set = new BackwardSet(around, new Unicycle(trip.Limits, 0, 0), trip.RadiusM, grid, new(Scheme.Weno5) { Threads = 1 });
        set.Advance(2);
        double beforeM = 1, valueM = 1;
        while (valueM > 0)
        {
            Assert.InRange(set.TimeS, -4, 0);
            set.Advance(StepS);
            (beforeM, valueM) = (valueM, set.Snapshot().At(start.AngleRad, start.NorthM, start.EastM));
        }

        return set.TimeS + (StepS * valueM / (valueM - beforeM));
    }
}
