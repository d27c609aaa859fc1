using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Importing;
using SafePath.Importing.Missions;
using SafePath.Importing.Zones;

namespace SafePath.Precompute.Importing;

/// <summary>Makes a scenario from ground stations' missions and fences, zone files, and perhaps a scenario to add them to.</summary>
public static class Importer
{
    private const double DefaultSeparationM = 5;

    /// <param name="paths">Missions become vehicles in this order of priority, after those of a scenario.</param>
    /// <exception cref="InputException">A file is damaged, too large or of no known kind.</exception>
    /// <exception cref="RefusalException">A file asks for what cannot be flown.</exception>
    public static ImportResult Import(IReadOnlyList<string> paths, ImportOptions options, CancellationToken cancellation = default) =>
        Import(paths, options, InputFile.ReadBytes, cancellation);

    internal static ImportResult Import(
        IReadOnlyList<string> paths, ImportOptions options, Func<string, byte[]> read, CancellationToken cancellation)
    {
        var warnings = new WarningList();
        SourceFile Read(string path)
        {
            cancellation.ThrowIfCancellationRequested();
            return SourceFile.Parse(read(path), path, warnings);
        }

        List<SourceFile> files = [.. paths.Select(Read)];
        List<List<Zone>> fences =
            [.. files.SelectMany(file => file.Zones).Where(zone => zone.KeepIn).Select(zone => new List<Zone> { zone })];
        fences.AddRange(options.KeepInPaths.Select(Read).Select(AsOneFence));
        List<Zone> keepIn = [.. fences.SelectMany(fence => fence)];
        List<Zone> keepOut =
            [.. files.SelectMany(file => file.Zones).Where(zone => !zone.KeepIn), .. keepIn.SelectMany(zone => zone.Outside())];

        var fleet = new ImportedFleet(files, options, warnings);
        var earlier = EarlierScenario.Among(files);
        var ground = Ground.Choose(files, earlier, fleet.FirstPad, [.. keepIn, .. keepOut], options.GroundAmslM, warnings);
        Scenario? kept = earlier?.MovedTo(ground);
        List<VehicleTask> vehicles = fleet.Vehicles(kept?.Vehicles ?? [], ground, cancellation);

        var placer = new ZonePlacer(ground, warnings, kept?.KeepOut ?? [], cancellation);
        placer.AddRange([.. earlier?.ZonesToPlaceAgain(ground) ?? [], .. keepOut]);
        bool keptIsFence = kept is { AreaIsAssumed: false }, fenced = keptIsFence || fences.Count > 0;
        IReadOnlyList<Enu> areaM = fenced
            ? Area.Inside(fences, keptIsFence ? kept?.AreaM : null, vehicles.FirstOrDefault()?.StartM, placer, warnings)
            : Area.Around(vehicles, kept is { Vehicles.Count: > 0 } ? kept.AreaM : [], placer.Zones, warnings);

        if (fences.Count > 0 && (fences.Count > 1 || keptIsFence || vehicles.Count > 1))
        {
            warnings.Add($"The fleet has one area, so every vehicle must stay inside every inclusion fence, whichever file it is from.");
        }

        double separationM = options.SeparationM ?? kept?.SeparationM ?? DefaultSeparationM;
        var scenario = new Scenario(ground.Frame.Origin, separationM, areaM, placer.Zones, vehicles)
        {
            FailSafe = kept?.FailSafe ?? FailSafeMode.Prefer,
            AbortSpreadS = kept?.AbortSpreadS ?? Scenario.UsualAbortSpreadS,
            Schemas = kept?.Schemas,
            AreaIsAssumed = !fenced,
            GroundIsAssumed = ground.AmslM is null,
        };
        return new ImportResult(scenario, [.. paths, .. options.KeepInPaths])
        {
            Waypoints = fleet.Waypoints + (kept?.Vehicles.OfType<MulticopterTask>().Sum(task => task.Route.Count) ?? 0),
            KeepIn = keepIn.Count + (keptIsFence ? 1 : 0),
            Warnings = warnings.Lines(),
        };
    }

    private static List<Zone> AsOneFence(SourceFile file) =>
        file is { Mission: null, Scenario: null } && !file.Zones.Any(zone => zone.IsFence)
            ? [.. file.Zones.Select(zone => zone with { KeepIn = true })]
            : throw file.Place.Error($"says itself what is inside and outside, so name it without --keep-in. That is for GeoJSON and KML.");
}
