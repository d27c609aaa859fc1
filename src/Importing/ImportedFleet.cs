using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Importing.Missions;
using SafePath.Precompute.Importing;

namespace SafePath.Importing;

/// <summary>Gives each mission its pad, id and profile.</summary>
internal sealed class ImportedFleet
{
    private const int LargestId = 254;
    private const string DefaultProfile = "quad";

    private readonly List<(Mission Mission, LatLon Pad)> _missions;
    private readonly ImportOptions _options;
    private readonly WarningList _warnings;

    public ImportedFleet(List<SourceFile> files, ImportOptions options, WarningList warnings)
    {
        (_options, _warnings) = (options, warnings);
        List<Mission> missions = [.. files.Select(file => file.Mission).OfType<Mission>()];
        RequireOneEach("--id", options.Ids.Count, missions.Count);
        RequireOneEach("--home", options.Homes.Count, missions.Count);
        List<LatLon> homes = [.. options.Homes.Select(home => LatLon.Checked(home.LatDeg, home.LonDeg, new Place("--home")))];
        _missions = [.. missions.Select((mission, index) => (mission, homes.Count > 0 ? homes[index] : mission.Pad(warnings)))];
    }

    public LatLon? FirstPad => _missions.Count > 0 ? _missions[0].Pad : null;

    public int Waypoints => _missions.Sum(entry => entry.Mission.Waypoints.Count());

    public List<VehicleTask> Vehicles(IReadOnlyList<VehicleTask> earlier, Ground ground, CancellationToken cancellation)
    {
        var (name, profile) = Profile(earlier);
        var vehicles = new List<VehicleTask>(earlier);
        HashSet<int> usedIds = [.. earlier.Select(task => task.Id)];
        foreach (var (index, (mission, pad)) in _missions.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            int id = _options.Ids.Count > 0 ? _options.Ids[index] : Enumerable.Range(1, int.MaxValue).Except(usedIds).First();
            if (id is < 1 or > LargestId || !usedIds.Add(id))
            {
                throw mission.Place.Error($"would be vehicle {id}, and each needs its own MAVLink system id from 1 to {LargestId}.");
            }

            if (mission.Home.AmslM - ground.AmslM is { } aboveM && Math.Abs(aboveM) > profile.NavigationErrorM)
            {
                string gap = FormattableString.Invariant($"{Math.Abs(aboveM):0.#} m {(aboveM > 0 ? "above" : "below")}");
                const string Result = "Heights count from that ground, and the vehicle will not start unless it stands at that altitude.";
                _warnings.Add(mission.Place, $"its home is {gap} the scenario's level ground at {ground.AmslM:0.#} m. {Result}");
            }

            vehicles.Add(new RouteBuilder(mission, pad, ground, profile, _warnings).Build(id, name));
        }

        return vehicles;
    }

    private static void RequireOneEach(string option, int given, int missions)
    {
        if (given > 0 && given != missions)
        {
            throw new InputException($"{option} is given {given} time(s) for {missions} mission(s). Give it once for each, in order.");
        }
    }

    private static VehicleProfile ExampleProfile(string name)
    {
        string file = $"{name}.profile.json";
        using var reader = new StreamReader(typeof(ImportedFleet).Assembly.GetManifestResourceStream(file) ?? Stream.Null);
        return ProfileFile.Read(JsonFields.Parse(reader.ReadToEnd(), file));
    }

    private (string Name, MulticopterProfile Profile) Profile(IReadOnlyList<VehicleTask> earlier)
    {
        string? path = _options.ProfilePath;
        string source = path ?? DefaultProfile;
        MulticopterProfile profile = (_options.UsesExampleProfile ? ExampleProfile(source) : ProfileFile.Load(source)) as MulticopterProfile
            ?? throw new InputException($"{path}: is a unicycle's profile, and only a multicopter can fly a mission.");
        if (path is not null && _missions.Count == 0)
        {
            _warnings.Add(new Place(path), $"is not used, because no mission is imported. Give it again with the missions.");
        }

        string stem = Spelling.Excerpt(Path.GetFileName(source).Split('.')[0]) is [_, ..] text ? text : "profile";
        string name = Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(free => !earlier.Any(task => task.ProfileName == free && task.Profile != profile));
        return (name, profile);
    }
}
