namespace SafePath.Importing.Missions;

/// <summary>A planned home. Ground stations write zeros for what they do not know.</summary>
internal readonly record struct Home(LatLon? Position, double? AmslM)
{
    public static Home Of(double latDeg, double lonDeg, double amslM, Place place)
    {
        LatLon position = double.IsNaN(latDeg) && double.IsNaN(lonDeg) ? default : LatLon.Checked(latDeg, lonDeg, place);
        return amslM is < -500 or > 9000
            ? throw place.Error($"the home's altitude of {amslM} m is no ground on Earth. It must be from -500 to 9000 m.")
            : position.IsZero ? default : new Home(position, amslM is 0 or double.NaN ? null : amslM);
    }
}

/// <summary>The MAV_AUTOPILOT that a plan was drawn for. A waypoint list does not say.</summary>
internal enum Firmware
{
    Unknown = 0,
    ArduPilot = 3,
    Px4 = 12,
}

/// <summary>One vehicle's mission items, without its home and its fence.</summary>
internal sealed record Mission(Place Place, Home Home, IReadOnlyList<MissionItem> Items)
{
    public const int MostItems = 100_000;

    public Firmware Firmware { get; init; }

    /// <summary>Until an item changes it.</summary>
    public double? SpeedMps { get; init; }

    public IEnumerable<LatLon> Waypoints => Items.Where(item => item.Command.HasPosition()).Select(item => item.Position).OfType<LatLon>();

    public LatLon Pad(WarningList warnings)
    {
        if (Home.Position is { } home)
        {
            return home;
        }

        LatLon first = Waypoints.Cast<LatLon?>().FirstOrDefault()
            ?? throw Place.Refusal($"has no home and no waypoint with a position, so it lies nowhere. Give --home.");
        warnings.Add(Place, $"has no home, so the pad is put under the first waypoint. Stand the vehicle there, or give --home.");
        return first;
    }
}
