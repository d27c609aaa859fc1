using SafePath.Core.Scenarios;

namespace SafePath.Importing.Zones;

/// <summary>A keep-out zone's floor and ceiling above the scenario's level ground. Every doubt makes the zone taller.</summary>
internal static class ZoneHeights
{
    /// <summary>The sea's level lies between these heights above the WGS84 ellipsoid, all over the Earth.</summary>
    private const double LowestGeoidM = -108;
    private const double HighestGeoidM = 87;

    /// <returns>Null if there is nothing to keep out of.</returns>
    public static (double? FloorM, double? CeilingM)? Of(Zone zone, Ground ground, WarningList warnings)
    {
        double? Height(Level? level, double geoidM)
        {
            switch (level)
            {
                case null or { Above: Datum.Ground }:
                    if (level?.HeightM > 0)
                    {
                        warnings.Add(zone.Place, $"heights above the ground count from the scenario's level ground. Is the terrain level?");
                    }

                    return level?.HeightM;
                case { } when ground.AmslM is null:
                    const string Remedy = "Give --ground-amsl, or import the file with a mission.";
                    warnings.Add(zone.Place, $"the ground's altitude is unknown, so a limit that is an altitude is left open. {Remedy}");
                    return null;
                case { Above: Datum.Ellipsoid, HeightM: var heightM }:
                    warnings.Add(zone.Place, $"with no geoid at hand, a WGS84 height is widened by up to {-LowestGeoidM} m.");
                    return heightM - geoidM - ground.AmslM;
                case { HeightM: var heightM }:
                    return heightM - ground.AmslM;
            }
        }

        double? floorM = Height(zone.Floor, HighestGeoidM), ceilingM = Height(zone.Ceiling, LowestGeoidM);
        floorM = floorM is >= 0.001 and { } lowM ? Math.Min(Ground.Rounded(lowM), ZoneJson.HighestM) : null;
        ceilingM = ceilingM is <= ZoneJson.HighestM and { } highM ? Ground.Rounded(highM) : null;
        if (zone.IsUnderside && ceilingM <= 0)
        {
            return null;
        }

        if (ceilingM <= (floorM ?? 0))
        {
            warnings.Add(zone.Place, $"its top is not above its floor or the scenario's ground, so it is kept out at every height.");
            return (null, null);
        }

        return (floorM, ceilingM);
    }
}
