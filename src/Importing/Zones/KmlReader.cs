using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SafePath.Core.Files;

namespace SafePath.Importing.Zones;

/// <summary>Reads zones from KML. Programs differ in their namespaces, so elements are known by their local names.</summary>
internal static partial class KmlReader
{
    public static void Read(string text, SourceFile file)
    {
        XElement root = KmlText.Parse(text, file.Place);
        if (root.Name.LocalName is not ("kml" or "Document" or "Folder" or "Placemark"))
        {
            throw file.Place.Error($"is XML with the root <{Spelling.Excerpt(root.Name.LocalName)}>, and not KML.");
        }

        if (root.Descendants().Any(element => element.Name.NamespaceName.Contains("dji.com/wpmz", StringComparison.Ordinal)))
        {
            throw file.Place.Refusal($"is a DJI mission, whose shapes are no zones. Draw it in QGroundControl or Mission Planner.");
        }

        int placemarks = 0, overlays = 0;
        void Walk(XElement element, Zone zone)
        {
            switch (element.Name.LocalName)
            {
                case "NetworkLink":
                    throw file.Place.Refusal(
                        $"has a NetworkLink, which is not followed, so zones could be missing. Import what it links to instead.");
                case "Polygon" or "LinearRing" or "LineString":
                    ReadShape(element, zone, file);
                    return;
                case "Point" or "Model" or "Track":
                    ZoneLines.LeaveOut(zone.Place, file.Warnings);
                    return;
                case "GroundOverlay" or "PhotoOverlay":
                    ZoneLines.LeaveOut(file.Place.Part("overlay", ++overlays), file.Warnings);
                    return;
                case "Placemark":
                    zone = Zone.Named(file.Place.Part("placemark", ++placemarks), Value(element, "name"));
                    if (!element.Descendants().Any(part => part.Name.LocalName is "coordinates" or "Model" or "Track"))
                    {
                        file.Warnings.Add(zone.Place, $"has no geometry, so it is left out.");
                    }

                    break;
                case "ExtendedData" when Property(element, "kind") == OwnExport.AreaKind && Property(element, OwnExport.AreaKey) != null:
                    throw OwnExport.Refusal(zone.Place);
                case "TimeSpan" or "TimeStamp":
                    file.Warnings.Add(zone.Place, $"has a time, and a plan has no date, so it is taken as always in force.");
                    return;
                case "coordinates":
                    throw zone.Place.Error($"<{Spelling.Excerpt(element.Parent?.Name.LocalName ?? "")}> is an unknown shape.");
            }

            foreach (XElement child in element.Elements())
            {
                Walk(child, zone);
            }
        }

        Walk(root, Zone.Named(file.Place, null));
    }

    private static IEnumerable<XElement> Children(XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    private static string? Value(XElement parent, string name) => Children(parent, name).FirstOrDefault()?.Value.Trim();

    private static string? Property(XElement data, string name) =>
        data.Descendants().FirstOrDefault(each => each.Attribute("name")?.Value == name) is { } found
            ? Value(found, "value") ?? found.Value.Trim()
            : null;

    private static void ReadShape(XElement shape, Zone zone, SourceFile file)
    {
        List<XElement> Boundary(string name) => [.. Children(shape, name).SelectMany(side => Children(side, "LinearRing"))];
        List<XElement> rings = shape.Name.LocalName != "Polygon" ? [shape]
            : Boundary("outerBoundaryIs") is [var outer] ? [outer, .. Boundary("innerBoundaryIs")]
            : throw zone.Place.Error($"a Polygon needs exactly one outerBoundaryIs with a LinearRing.");
        List<List<GeoTuple>> tuples = rings.ConvertAll(ring => Coordinates(ring, zone.Place));
        List<List<LatLon>> lines = tuples.ConvertAll(ring => ring.ConvertAll(tuple => tuple.Position));

        void Add(Zone shaped) => file.Add(shaped with { Ceiling = Top(shape, tuples, zone.Place, file.Warnings) });
        if (shape.Name.LocalName == "LineString")
        {
            ZoneLines.Add(lines[0], zone, Add, file.Warnings);
        }
        else
        {
            Add(zone with { Rings = lines });
        }
    }

    /// <summary>Only extrusion makes a solid. Any other shape is a sheet, whose altitude says nothing of a zone's top.</summary>
    private static Level? Top(XElement shape, List<List<GeoTuple>> rings, Place place, WarningList warnings)
    {
        if (Value(shape, "extrude") is "1" or "true"
            && Value(shape, "altitudeMode") is ("relativeToGround" or "absolute") and var mode
            && rings[0].Count > 0 && rings[0].TrueForAll(tuple => tuple.AltitudeM > 0))
        {
            double[] topsM = [.. rings.SelectMany(ring => ring).Select(tuple => tuple.AltitudeM).Where(altitudeM => altitudeM > 0)];
            return new Level(topsM.Max(), mode == "absolute" ? Datum.Sea : Datum.Ground, topsM.Max() - topsM.Min());
        }

        warnings.Add(place, $"is not extruded to a height, so it has no top.");
        return null;
    }

    private static List<GeoTuple> Coordinates(XElement ring, Place place)
    {
        string text = Children(ring, "coordinates").Take(2).ToArray() is [var only]
            ? only.Value
            : throw place.Error($"a ring or line needs exactly one <coordinates>.");
        var tuples = new List<GeoTuple>();
        foreach (ValueMatch match in Tuple().EnumerateMatches(text))
        {
            string tuple = text.Substring(match.Index, match.Length);
            double[] parts = [.. tuple.Split(',', 4).Select(part =>
                double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
            if (parts.Length is not (2 or 3) || !parts.All(double.IsFinite))
            {
                const string Form = "is not longitude,latitude or longitude,latitude,altitude. Is there a decimal comma?";
                throw place.Error($"\"{Spelling.Excerpt(tuple)}\" {Form}");
            }

            tuples.Add(tuples.Count < SourceFile.MostCorners
                ? new GeoTuple(LatLon.Checked(parts[1], parts[0], place), parts.ElementAtOrDefault(2))
                : throw place.Error($"has more than {SourceFile.MostCorners} corners, the limit."));
        }

        return tuples;
    }

    /// <summary>White space parts the tuples, except beside a comma, where Google Earth allows it.</summary>
    [GeneratedRegex(@"(?>(?:[^\s,]+|[ \t]{0,8},[ \t]{0,8}){1,16})")]
    private static partial Regex Tuple();

    private readonly record struct GeoTuple(LatLon Position, double AltitudeM);
}
