using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Importing;

namespace SafePath.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "QGroundControl plans, QGC WPL missions and fences, GeoJSON, KML, KMZ, and one scenario to add them to. " +
                "Each mission becomes a vehicle, in this order of priority.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string> output = Options.Output("SCENARIO", "The scenario to write.");
        Option<string> profile = Options.Path(
            "--profile", "PROFILE", "Each mission's vehicle: a file, or the example \"quad\" (RTK) or \"gps\" (no RTK). [default: quad]");
        Option<double?> ground = Options.Number(
            "--ground-amsl", "M", "The level ground's altitude above sea level. [default: the first home's]", -500, 9000);
        Option<double?> separation = Options.Number("--separation", "M", "The least distance between tubes. [default: 5]", 0.01, 10_000);
        Option<string[]> ids = Repeated("--id", "ID", "A mission's MAVLink system id; give it once for each. [default: 1, 2, ...]");
        Option<string[]> homes = Repeated("--home", "LAT,LON", "A mission's pad, in degrees; give it once for each. [default: its home]");
        Option<string[]> keepIn = Repeated("--keep-in", "FILE", "A GeoJSON or KML file whose shapes the fleet must stay inside.");
        var command = new Command("import", "Make a scenario from missions, fences and zones.")
        {
            files, output, profile, ground, separation, ids, homes, keepIn,
        };
        return terminal.Define(command, parsed =>
        {
            var options = new ImportOptions
            {
                ProfilePath = parsed.GetValue(profile),
                GroundAmslM = parsed.GetValue(ground),
                SeparationM = parsed.GetValue(separation),
                Ids = [.. (parsed.GetValue(ids) ?? []).Select(Id)],
                Homes = [.. (parsed.GetValue(homes) ?? []).Select(Home)],
                KeepInPaths = parsed.GetValue(keepIn) ?? [],
            };
            ImportResult result = Importer.Import(parsed.GetRequiredValue(files), options, terminal.Cancellation);
            terminal.Cancellation.ThrowIfCancellationRequested();
            result.Save(parsed.GetRequiredValue(output));
            return Describe(result, Path.GetFullPath(parsed.GetRequiredValue(output)), options.UsesExampleProfile);
        });
    }

    private static Option<string[]> Repeated(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    private static int Id(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int id)
        ? id
        : throw new InputException($"--id must be a whole number from 1 to 254, but is \"{text}\".");

    private static (double, double) Home(string text) => text.Split(',') is [var lat, var lon]
        && double.TryParse(lat, CultureInfo.InvariantCulture, out double latDeg)
        && double.TryParse(lon, CultureInfo.InvariantCulture, out double lonDeg)
        && text.Contains('.')
        ? (latDeg, lonDeg)
        : throw new InputException($"--home must be LAT,LON in degrees with decimal points, such as 47.3977,8.5456, but is \"{text}\".");

    private static Answer Describe(ImportResult result, string path, bool exampleProfile)
    {
        Scenario scenario = result.Scenario;
        var frame = new ScenarioFrame(scenario.Origin);
        MulticopterTask[] needRtk =
            [.. scenario.Vehicles.OfType<MulticopterTask>().Where(task => task.Profile.NeedsRtk).DistinctBy(task => task.ProfileName)];
        var json = new JsonObject
        {
            ["scenario"] = path,
            ["vehicles"] = scenario.Vehicles.Count,
            ["waypoints"] = result.Waypoints,
            ["keepOut"] = scenario.KeepOut.Count,
            ["keepIn"] = result.KeepIn,
            ["groundAmslM"] = scenario.Origin.AmslM,
            ["pads"] = new JsonArray([.. scenario.Vehicles.Select(task => Pad(task.Id, frame.ToGeo(task.StartM)))]),
            ["needsRtk"] = needRtk.Length > 0,
            ["warnings"] = Terminal.List(result.Warnings),
        };
        List<string> lines =
        [
            .. result.Warnings.Select(warning => $"Warning: {warning}"),
            $"Vehicles: {scenario.Vehicles.Count}. Waypoints: {result.Waypoints}. Keep-out zones: {scenario.KeepOut.Count}. " +
                $"Inclusion fences: {result.KeepIn}.",
            .. scenario.Vehicles.Select(task => PadLine(task, frame.ToGeo(task.StartM))),
        ];
        if (scenario.Vehicles.Count > 0)
        {
            lines.Add(FormattableString.Invariant(
                $"A vehicle starts only if it stands on its pad, and at the ground's altitude of {scenario.Origin.AmslM:0.#} m."));
            lines.Add("Stand the vehicles where they will take off, and let \"safepath pads\" measure both.");
        }

        lines.AddRange(needRtk.Select(task => FormattableString.Invariant(
            $"The profile \"{task.ProfileName}\" needs RTK: its navigationErrorM is {task.Profile.NavigationErrorM:0.##} m. ")
            + "For an ordinary GPS receiver, give --profile gps."));
        if (exampleProfile && result.Waypoints > 0)
        {
            lines.Add("Missions got an example's profile. The guarantee needs your own vehicle's: give --profile before you fly.");
        }

        lines.Add(scenario.Vehicles.Count > 0 ? $"Wrote {path}" : $"Wrote {path}, with no vehicles yet. Import it again with a mission.");
        return new Answer(true, json, lines);
    }

    private static string PadLine(VehicleTask task, GeoPoint pad) =>
        FormattableString.Invariant($"Vehicle {task.Id} ({task.ProfileName}) has its pad at {pad.LatDeg:F7},{pad.LonDeg:F7}.");

    private static JsonObject Pad(int id, GeoPoint pad) =>
        new() { ["id"] = id, ["latDeg"] = Math.Round(pad.LatDeg, 7), ["lonDeg"] = Math.Round(pad.LonDeg, 7) };
}
