using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Scenarios;
using SafePath.Importing.Missions;
using SafePath.Importing.Zones;

namespace SafePath.Importing;

/// <summary>What one file holds. Its kind is told from its content.</summary>
internal sealed class SourceFile(string path, WarningList warnings)
{
    public const int MostZones = 100_000;
    public const int MostCorners = 2_000_000;

    private const string Kinds = "a QGroundControl plan, a QGC WPL waypoint list, GeoJSON, KML, KMZ or a SafePath scenario";

    private readonly List<Zone> _zones = [];
    private int _corners;

    public Place Place { get; } = new(path);

    public WarningList Warnings => warnings;

    public Mission? Mission { get; set; }

    /// <summary>The planned home, which a file with only a fence has too.</summary>
    public Home Home { get; set; }

    public Scenario? Scenario { get; private set; }

    public IReadOnlyList<Zone> Zones => _zones;

    public static SourceFile Parse(byte[] bytes, string path, WarningList warnings)
    {
        var file = new SourceFile(path, warnings);
        string text = bytes is [(byte)'P', (byte)'K', 3, 4, ..] ? KmlText.Unzip(bytes, path) : KmlText.Decode(bytes, path);
        switch (text.AsSpan().TrimStart())
        {
            case [] or ['{' or '[' or '/', ..]:
                file.ReadJson(JsonFields.Parse(text, path));
                break;
            case ['<', ..]:
                KmlReader.Read(text, file);
                break;
            default:
                if (!WaypointList.TryRead(text, file))
                {
                    throw file.Place.Error($"is not {Kinds}. It begins with \"{Spelling.Excerpt(text, 30)}\".");
                }

                break;
        }

        return file is { Mission: null, Scenario: null, Zones: [] }
            ? throw file.Place.Error($"holds no mission item, fence, polygon or circle. Points and open lines are no zones.")
            : file;
    }

    public void Add(Zone zone)
    {
        _zones.Add(zone);
        _corners += zone.Rings.Sum(ring => ring.Count);
        if (_zones.Count > MostZones || _corners > MostCorners)
        {
            throw Place.Error($"has more than {MostZones} zones or {MostCorners} corners, the limits. Cut it to the region you fly in.");
        }
    }

    private void ReadJson(JsonFields json)
    {
        bool Has(string key) => json.IsObject && json.Optional(key) is not null;
        if (Has("fileType") || Has("groundStation") || Has("mission"))
        {
            PlanReader.Read(json, this);
        }
        else if (Has("type"))
        {
            GeoJsonReader.Read(json, this);
        }
        else if (Has("area") || Has("profiles"))
        {
            Scenario = ScenarioFile.Read(json, path);
        }
        else
        {
            throw json.Error(Has("model") ? "is a profile. Give it with --profile."
                : Has("features") ? "has features and no \"type\", as in ED-269, and so is not GeoJSON. Convert it to ED-318."
                : $"is JSON, but not {Kinds}.");
        }
    }
}
