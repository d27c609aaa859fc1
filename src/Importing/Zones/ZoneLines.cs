namespace SafePath.Importing.Zones;

/// <summary>Lines and points in a zone file. People often draw a zone as a path that ends where it began.</summary>
internal static class ZoneLines
{
    public static void Add(List<LatLon> line, Zone zone, Action<Zone> add, WarningList warnings)
    {
        if (line.Count >= 4 && line[0] == line[^1])
        {
            warnings.Add(zone.Place, $"a closed line is taken as a zone's outline.");
            add(zone with { Rings = [line] });
        }
        else
        {
            LeaveOut(zone.Place, warnings);
        }
    }

    public static void LeaveOut(Place place, WarningList warnings) =>
        warnings.Add(place, $"a point, open line, model or picture is no zone, so it is not avoided. Draw a polygon around it.");
}
