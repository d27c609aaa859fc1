using SafePath.Core.Files;
using SafePath.Importing.Zones;

namespace SafePath.Importing.Missions;

/// <summary>Reads a plan's geoFence: in version 1 one inclusion polygon, and in version 2 polygons and circles of both kinds.</summary>
internal static class PlanFence
{
    public static void Read(JsonFields json, SourceFile file)
    {
        PlanReader.RequireVersion(json, 1, 2);

        // A key that is not known here could hold a fence.
        json.AllowOnly("version", "polygon", "polygons", "circles", "breachReturn", "parameters", "fileType", "groundStation");
        if (json.Given("polygon") is { } only && only.Items().Count > 0)
        {
            AddPolygon(only, file.Place.Part("fence polygon", 1), keepIn: true, file);
        }

        foreach (var (index, polygon) in (json.Given("polygons")?.Items(SourceFile.MostZones) ?? []).Index())
        {
            AddPolygon(polygon["polygon"], file.Place.Part("fence polygon", index + 1), polygon["inclusion"].Flag(), file);
        }

        foreach (var (index, entry) in (json.Given("circles")?.Items(SourceFile.MostZones) ?? []).Index())
        {
            Place place = file.Place.Part("fence circle", index + 1);
            if (entry.Given("homeCentered")?.Flag() == true)
            {
                throw place.Refusal($"moves with the home, and a zone has a fixed place. Give it a centre of its own.");
            }

            JsonFields circle = entry["circle"];
            var shape = Circle.Checked(Position(circle["center"], place), circle["radius"].Number(double.MinValue, double.MaxValue), place);
            file.Add(Zone.Fence(place, entry["inclusion"].Flag()) with { Circle = shape });
        }

        if (json.Given("breachReturn") is not null)
        {
            file.Warnings.Add(file.Place, $"the fence's return point {FenceItems.UnusedPoint}");
        }

        if (json.Given("parameters") is { } parameters && (!parameters.IsList || parameters.Items().Count > 0))
        {
            file.Warnings.Add(file.Place, $"the fence's autopilot parameters, such as a greatest height or radius, are not imported.");
        }
    }

    private static void AddPolygon(JsonFields json, Place place, bool keepIn, SourceFile file) =>
        file.Add(Zone.Fence(place, keepIn) with { Rings = [json.Items().ConvertAll(corner => Position(corner, place))] });

    private static LatLon Position(JsonFields json, Place place)
    {
        double[] degrees = PlanReader.Numbers(json, 2);
        return LatLon.Checked(degrees[0], degrees[1], place);
    }
}
