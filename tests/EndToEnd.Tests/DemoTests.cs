using System.Globalization;
using SafePath.Core.Frames;

namespace SafePath.EndToEnd.Tests;

public class DemoTests(Demo demo) : IClassFixture<Demo>
{
    [Fact]
    public void The_demo_passes_shows_progress_and_names_its_report()
    {
        Ran ran = demo.Result;

        Assert.Equal((0, "pass", "built-in"), (ran.ExitCode, ran.Text("verdict"), ran.Text("autopilot")));
        Assert.Equal([1, 2, 3, 4], ran.Vehicles.Select(vehicle => vehicle.GetProperty("id").GetInt32()));
        Assert.All(ran.Vehicles, vehicle =>
        {
            Assert.Equal("arrived", vehicle.GetProperty("outcome").GetString());
            Assert.True(vehicle.GetProperty("guaranteeHeld").GetBoolean());
            Assert.InRange(vehicle.GetProperty("maxErrorM").GetDouble(), 0.1, vehicle.GetProperty("tubeRadiusM").GetDouble());
        });
        Assert.Contains("Planning vehicle 4", ran.Error);
        Assert.Contains("built-in", File.ReadAllText(ran.Text("report")));
    }

    [Fact]
    public void The_two_csv_files_alone_give_the_errors_and_the_separation_that_were_reported()
    {
        var (planned, truth) = (Read(Path.Combine(demo.Plans, "trajectories.csv")), Read(Path.Combine(demo.Folder, "truth.csv")));

        foreach (var vehicle in demo.Result.Vehicles)
        {
            int id = vehicle.GetProperty("id").GetInt32();
            double errorM = truth[id]
                .Max(row => At(planned[id], row.TimeS) is { Up: > 2.001 } plan ? (row.AtM - plan).HorizontalLength : 0);
            Assert.Equal(vehicle.GetProperty("maxErrorM").GetDouble(), errorM, 0.03);
            Assert.Equal(planned[id][0].TimeS, truth[id][0].TimeS, 0.021);
            Assert.Equal(0, truth[id][^1].AtM.Up, 0.01);
            Assert.All(
                new[] { planned[id], truth[id] },
                rows => Assert.True(rows.Zip(rows.Skip(1)).Max(pair => (pair.First.AtM - pair.Second.AtM).Length) < 1));
        }

        double closestM = truth.Min(first => truth.Where(second => second.Key != first.Key)
            .Min(second => first.Value.Min(row => (row.AtM - At(second.Value, row.TimeS)).Length)));
        Assert.Equal(demo.Result.Number("minSeparationM"), closestM, 0.01);
    }

    private static Dictionary<int, (double TimeS, Enu AtM)[]> Read(string path)
    {
        string[] lines = File.ReadAllLines(path);
        Assert.Equal("vehicle,t_s,east_m,north_m,up_m", lines[0]);
        return lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .GroupBy(row => (int)row[0])
            .ToDictionary(rows => rows.Key, rows => rows.Select(row => (row[1], new Enu(row[2], row[3], row[4]))).ToArray());
    }

    private static Enu At((double TimeS, Enu AtM)[] rows, double timeS)
    {
        int next = Array.FindIndex(rows, row => row.TimeS > timeS);
        return next < 0 ? rows[^1].AtM
            : next == 0 ? rows[0].AtM
            : rows[next - 1].AtM
                + ((timeS - rows[next - 1].TimeS) / (rows[next].TimeS - rows[next - 1].TimeS) * (rows[next].AtM - rows[next - 1].AtM));
    }
}
