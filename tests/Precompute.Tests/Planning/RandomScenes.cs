using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;

namespace SafePath.Precompute.Tests.Planning;

/// <summary>Seeded scenarios with concave areas and zones, walls with a gap, mixed profiles, heights and times, and shared goals.</summary>
internal static class RandomScenes
{
    private static readonly MulticopterProfile[] Profiles =
    [
        Scenes.Quad,
        Scenes.Quad with { Plan = new ReferenceLimits(10, 2, 2, 3, 2), ClockErrorS = 0.2 },
        Scenes.Quad with { Plan = new ReferenceLimits(2, 0.5, 0.2, 1, 0.5), NavigationErrorM = 0.1, VerticalErrorM = 0.5 },
    ];

    public static Scenario Make(int seed)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double halfM = Between(50, 130);
        Enu Anywhere() => new(Between(-halfM, halfM), Between(-halfM, halfM));
        Enu[] Star(Enu centreM, double radiusM, double least, int corners) =>
            [.. Enumerable.Range(0, corners)
                .Select(i => centreM + (radiusM * Between(least, 1) * Heading(Math.Tau * (i + Between(0, 0.4)) / corners)))];

        KeepOutZone Zone(int number) => new($"star {number}", Star(Anywhere(), Between(5, 35), 0.3, random.Next(4, 11)));
        List<KeepOutZone> zones = [.. Enumerable.Range(0, random.Next(5)).Select(Zone)];
        if (random.Next(3) == 0)
        {
            Enu along = Heading(Between(0, Math.Tau)), across = Between(0.05, 3) * new Enu(-along.North, along.East), gapM = Anywhere() / 3;
            double halfGapM = Between(2, 8);
            Enu[] Wall(Enu outward) =>
            [
                gapM + (halfGapM * outward),
                gapM + (400 * outward),
                gapM + (400 * outward) + across,
                gapM + (halfGapM * outward) + across,
            ];
            zones.AddRange([new("left wall", Wall(along)), new("right wall", Wall(-along))]);
        }

        Scenario scenario = Scenes.Field() with
        {
            SeparationM = Between(1, 8),
            AreaM = random.Next(2) == 0 ? Scenes.Box(-halfM, -halfM, halfM, halfM) : Star(default, 1.4 * halfM, 0.35, 12),
            KeepOut = zones,
        };
        var vehicles = new List<MulticopterTask>();
        var survey = new Survey(scenario);

        // Most places are drawn again until they are roomy, or nearly every scenario would be refused.
        bool IsRoomy(Enu placeM) => survey.ClearanceM(placeM) > 4
            && vehicles.TrueForAll(other => (other.StartM - placeM).Length > 18 && (other.GoalM - placeM).Length > 12);
        Enu Place() => Enumerable.Range(0, random.Next(40) == 0 ? 1 : 100).Select(_ => Anywhere()).FirstOrDefault(IsRoomy, Anywhere());
        for (int id = 1, count = random.Next(2, 8); id <= count; id++)
        {
            int profile = Math.Max(0, random.Next(-2, Profiles.Length));
            Enu startM = Place();
            MulticopterTask? sharer = random.Next(2) == 0 ? vehicles.Find(other => other.GoalRadiusM > 12) : null;
            vehicles.Add(new MulticopterTask
            {
                Id = id,
                ProfileName = $"profile {profile}",
                Profile = Profiles[profile],
                CruiseHeightM = random.Next(2) == 0 ? 10 : Between(3, 25),
                StartM = startM,
                GoalM = sharer?.GoalM ?? (random.Next(10) == 0 ? startM + (Between(0, 10) * Heading(id)) : Place()),
                GoalRadiusM = sharer?.GoalRadiusM ?? (random.Next(4) == 0 ? Between(6, 25) : 5),
                ArriveByS = 500 + (random.Next(2) == 0 ? 0 : Between(-30, 30)),
            });
        }

        return scenario with { Vehicles = vehicles };
    }

    private static Enu Heading(double angle) => new(Math.Cos(angle), Math.Sin(angle));
}
