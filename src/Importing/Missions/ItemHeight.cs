using SafePath.Core.Scenarios;

namespace SafePath.Importing.Missions;

/// <summary>An item's altitude in its MAV_FRAME, as a height above the scenario's level ground.</summary>
internal static class ItemHeight
{
    public const int NoFrame = 2;

    public static bool IsAboveSea(int frame) => frame is 0 or 5;

    public static void RequireDegrees(MissionItem item)
    {
        if (!(IsAboveSea(item.Frame) || item.Frame is NoFrame or 3 or 6 or 10 or 11))
        {
            throw item.Place.Refusal($"frame {item.Frame} is local or unknown, so it has no place on Earth. Use frame 3, above home.");
        }
    }

    public static double Of(MissionItem item, Home home, Ground ground, WarningList warnings)
    {
        Place place = item.Place;
        double heightM = double.IsNaN(item.AltitudeM) ? throw place.Refusal($"has no altitude. Give it one.") : item.AltitudeM;
        if (item.Frame is 10 or 11)
        {
            const string Remedy = "Use heights above home, or let the ground station convert them to altitudes above sea level.";
            throw place.Refusal($"follows the terrain (frame {item.Frame}), and SafePath has no terrain. {Remedy}");
        }

        if (item.Frame == NoFrame)
        {
            // Above home and above the sea are then the same.
            const string Doubt = "is in frame 2, which does not say what its altitude counts from";
            if (home.AmslM is not null)
            {
                throw place.Refusal($"{Doubt}. Use frame 3, above home.");
            }

            warnings.Add(place, $"{Doubt}. The home has no altitude, so it is taken as above home.");
        }

        if (IsAboveSea(item.Frame))
        {
            heightM -= ground.AmslM
                ?? throw place.Refusal($"its altitude is above sea level, and no file gives the ground's. Give --ground-amsl.");
            if (heightM < 0)
            {
                const string Remedy = "If it is meant as above home, use frame 3; if the ground is wrong, give --ground-amsl.";
                string given = FormattableString.Invariant($"its altitude of {item.AltitudeM:0.#} m above sea level (frame {item.Frame})");
                throw place.Refusal($"{given} is {-heightM:0.#} m underground, below the ground at {ground.AmslM:0.#} m. {Remedy}");
            }
        }

        heightM = Ground.Rounded(heightM);
        const double LowM = RouteJson.LowestM, HighM = RouteJson.HighestM;
        return heightM is >= LowM and <= HighM ? heightM : throw place.Refusal(
            $"is {heightM:0.###} m above the ground, and a route is flown from {LowM} to {HighM} m. Change its altitude.");
    }
}
