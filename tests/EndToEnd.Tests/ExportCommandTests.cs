using System.Globalization;
using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.EndToEnd.Tests;

public sealed class ExportCommandTests(Demo demo) : IClassFixture<Demo>, IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.geojson", "geojson", "FeatureCollection")]
    [InlineData("A.KML", "kml", "<Placemark>")]
    [InlineData("a.f3548.json", "f3548", "\"start\":\"2030-05-17T09:30:00.000Z\"")]
    [InlineData("a.geojson", "kml", "<value>2030-05-17T09:30:00.000Z</value>", "--format", "kml")]
    public void The_format_comes_from_the_option_or_else_the_name(string name, string format, string text, params string[] more)
    {
        Ran ran = Ran.Safepath(
            ["export", demo.Plans, "-o", _folder[name], "--start", "2030-05-17T11:30+02:00", "--geoid-height", "-3.5", "--json", .. more]);

        Assert.Equal((0, format, 4), (ran.ExitCode, ran.Text("format"), ran.Number("vehicles")));
        Assert.Contains(text, File.ReadAllText(_folder[name]));
    }

    [Theory]
    [InlineData("a.json", "does not tell the format")]
    [InlineData("a.f3548.json", "Give --geoid-height", "--start", "2030-05-17T09:30Z")]
    [InlineData("a.kml", "with its time zone", "--start", "2030-05-17T09:30:00")]
    [InlineData("a.kml", "with its time zone", "--start", "9999-12-31T23:59:59Z")]
    [InlineData("a.kml", "from -110 to 90", "--geoid-height", "489")]
    public void What_would_have_to_be_guessed_is_bad_input(string name, string expected, params string[] more)
    {
        Ran ran = Ran.Safepath(["export", demo.Plans, "-o", _folder[name], .. more]);

        Assert.Equal(2, ran.ExitCode);
        Assert.Contains(expected, ran.Error);
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Theory]
    [InlineData("a.geojson")]
    [InlineData("a.kml")]
    public void An_export_is_not_imported_as_zones_or_as_a_fence_even_without_its_stamp(string name)
    {
        Ran.Safepath("export", demo.Plans, "-o", _folder[name]);
        File.WriteAllText(_folder[name], File.ReadAllText(_folder[name]).Replace("safepath export", "a map program"));
        string[] import = ["import", "-o", _folder["site.json"], Repository.Example("field.plan")];

        Assert.All(
            [Ran.Safepath([.. import, _folder[name]]), Ran.Safepath([.. import, "--keep-in", _folder[name]])],
            ran => Assert.Equal((1, true), (ran.ExitCode, ran.Error.Contains("1: is the area of exported plans"))));
    }

    [Fact]
    public void The_simulators_truth_is_inside_the_volumes_from_the_first_departure_to_the_last_arrival()
    {
        FleetPlan fleet = PlanFolder.Load(demo.Plans);
        var volumes = new ExportedVolumes(fleet);
        double[][] rows =
        [
            .. File.ReadLines(Path.Combine(demo.Folder, "truth.csv")).Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
                .Where(row => row[1] >= fleet.Vehicles[0].Plan.FleetStartS && row[1] <= 0),
        ];

        Assert.True(rows.Length > 1000);
        Assert.All(rows, row => Assert.True(volumes.Holds((int)row[0], row[1], new Enu(row[2], row[3], row[4]))));
    }
}
