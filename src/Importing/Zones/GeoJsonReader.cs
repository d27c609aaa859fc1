using SafePath.Core.Files;

namespace SafePath.Importing.Zones;

/// <summary>Reads zones from GeoJSON, with the circles and layers that EUROCAE ED-318 adds to it.</summary>
internal static class GeoJsonReader
{
    public static void Read(JsonFields json, SourceFile file)
    {
        RequireDegrees(json);
        List<JsonFields> features = json["type"].Text() == "FeatureCollection" ? json["features"].Items(SourceFile.MostZones) : [json];
        foreach (var (index, feature) in features.Index())
        {
            Place place = file.Place.Part("feature", index + 1);
            bool bare = feature["type"].Text() != "Feature";
            var properties = new ZoneProperties(bare ? null : feature.Given("properties"), place, file.Warnings);
            if ((bare ? feature : feature["geometry"]) is not { IsNull: false } geometry)
            {
                file.Warnings.Add(place, $"has no geometry, so it is left out.");
            }
            else
            {
                RequireDegrees(feature);
                ReadGeometry(geometry, properties.Shapeless(), properties, hasLayer: false, file);
            }
        }
    }

    /// <summary>GeoJSON from before RFC 7946 may name another coordinate system. ETRS89 is within a metre or so of WGS84.</summary>
    private static void RequireDegrees(JsonFields json)
    {
        if (json.Given("crs") is { } crs && (crs.Given("properties")?.Given("name")?.Text() ?? "unnamed") is var name
            && name.Split(':', '/')[^1] is not ("CRS84" or "CRS84h" or "4326" or "4979" or "4258"))
        {
            throw crs.Error($"the coordinate system is \"{name}\". Export the file in WGS84 degrees (EPSG:4326).");
        }
    }

    private static void ReadGeometry(JsonFields json, Zone zone, ZoneProperties properties, bool hasLayer, SourceFile file)
    {
        RequireDegrees(json);
        string type = json["type"].Text();
        if (json.Given("layer") is { } layer)
        {
            (zone, hasLayer) = (ZoneProperties.WithLayer(zone, layer), true);
        }

        void Add(Zone shaped) => file.Add(hasLayer ? shaped : shaped with { Ceiling = properties.Top });
        void AddPolygon(JsonFields rings) => Add(zone with
        {
            Rings = rings.Items() is [_, ..] all ? all.ConvertAll(ring => Line(ring, zone.Place)) : throw rings.Error("is empty."),
        });
        void AddLine(JsonFields line) => ZoneLines.Add(Line(line, zone.Place), zone, Add, file.Warnings);

        switch (type)
        {
            case var _ when json.Given("extent") is { } extent:
                double radiusM = type == "Point" && extent["subType"].Text() == "Circle"
                    ? extent["radius"].Number(double.MinValue, double.MaxValue)
                    : throw extent.Error("the only extent that is known is a Point's, with \"subType\": \"Circle\".");
                Add(zone with { Circle = Circle.Checked(Position(json["coordinates"], zone.Place), radiusM, zone.Place) });
                break;
            case "Polygon":
                AddPolygon(json["coordinates"]);
                break;
            case "MultiPolygon":
                json["coordinates"].Items().ForEach(AddPolygon);
                break;
            case "LineString":
                AddLine(json["coordinates"]);
                break;
            case "MultiLineString":
                json["coordinates"].Items().ForEach(AddLine);
                break;
            case "GeometryCollection":
                json["geometries"].Items().ForEach(part => ReadGeometry(part, zone, properties, hasLayer, file));
                break;
            case "Point" or "MultiPoint" when properties.HasRadius || json.Given("radius") is not null:
                const string Remedy = "Give the geometry \"extent\": { \"subType\": \"Circle\", \"radius\": METRES }, as ED-318 does.";
                throw zone.Place.Refusal($"is a point with a radius in no stated unit. {Remedy}");
            case "Point" or "MultiPoint":
                ZoneLines.LeaveOut(zone.Place, file.Warnings);
                break;
            default:
                throw json["type"].Error($"\"{type}\" is no GeoJSON geometry.");
        }
    }

    private static List<LatLon> Line(JsonFields json, Place place) => json.Items().ConvertAll(position => Position(position, place));

    private static LatLon Position(JsonFields json, Place place)
    {
        double[] parts = [.. json.Items(most: 6).Select(part => part.IsNull ? double.NaN : part.Number(double.MinValue, double.MaxValue))];
        return parts.Length < 2 ? throw json.Error("a position needs a longitude and a latitude.")
            : parts.Length > 3 && parts.All(double.IsInteger)
                ? throw json.Error("has decimal commas, it seems. Write numbers with a point.")
            : LatLon.Checked(parts[1], parts[0], place);
    }
}
