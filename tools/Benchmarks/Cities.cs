using SafePath.Core.Frames;
using SafePath.Core.Scenarios;

namespace SafePath.Benchmarks;

/// <summary>Seeded fleets of any size over the example city.</summary>
internal static class Cities
{
    private const int Seed = 1;

    private static readonly Enu[] DepotsM =
        [new(4750, 2000), new(4200, 4500), new(1500, 4700), new(300, 3000), new(600, 500), new(3200, 300)];

    /// <summary>The example's vehicles, then more at the same spacing of deadlines, each flying the task of one drawn from them.</summary>
    public static Scenario Extended(Scenario city, int vehicles)
    {
        var random = new Random(Seed);
        IReadOnlyList<VehicleTask> given = city.Vehicles;
        double spacingS = (given[^1].ArriveByS - given[0].ArriveByS) / (given.Count - 1);
        VehicleTask Task(int i) => i < given.Count
            ? given[i]
            : given[random.Next(given.Count)] with { Id = i + 1, ArriveByS = given[0].ArriveByS + (i * spacingS) };
        return city with { Vehicles = [.. Enumerable.Range(0, vehicles).Select(Task)] };
    }

    /// <summary>
    /// Six depots round the edge, each sending vehicles to the three across from it, with a deadline every second. Streams cross,
    /// meet head on, and end where others start.
    /// </summary>
    public static Scenario WithDepots(Scenario city, int vehicles)
    {
        var random = new Random(Seed);
        VehicleTask Task(int i)
        {
            int from = random.Next(DepotsM.Length);
            Enu startM = DepotsM[from], goalM = DepotsM[(from + 2 + random.Next(3)) % DepotsM.Length];
            double headingDeg = double.RadiansToDegrees(Math.Atan2(goalM.East - startM.East, goalM.North - startM.North));
            return (UnicycleTask)city.Vehicles[0] with
            {
                Id = i + 1,
                StartM = startM,
                HeadingDeg = (headingDeg + 360) % 360,
                GoalM = goalM,
                ArriveByS = -i,
            };
        }

        return city with { Vehicles = [.. Enumerable.Range(0, vehicles).Select(Task)] };
    }
}
