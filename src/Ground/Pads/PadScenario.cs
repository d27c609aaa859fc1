using System.Text.Json;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;

namespace SafePath.Ground.Pads;

/// <summary>Puts measured pads into a scenario's own text, so that nothing else in it changes.</summary>
internal static class PadScenario
{
    /// <param name="text">The file that the placement's scenario was read from.</param>
    /// <param name="path">Where that file is.</param>
    /// <returns>Text that is known to read back as a scenario at <paramref name="outPath"/>.</returns>
    public static string Rewrite(string text, string path, PadPlacement placement, string outPath)
    {
        using var edits = new JsonEdits(text);
        edits.Replace(edits.Root.GetProperty("origin").GetProperty("amslM"), placement.Frame.Origin.AmslM);
        foreach (JsonElement vehicle in edits.Root.GetProperty("vehicles").EnumerateArray())
        {
            if (placement.Pads.FirstOrDefault(pad => pad.Task.Id == vehicle.GetProperty("id").GetDouble()) is { } pad)
            {
                Move(edits, vehicle, pad, placement.Frame);
            }
        }

        RepointProfiles(edits, FolderOf(path), FolderOf(outPath));
        string rewritten = edits.ToString();

        // A folder that is yet to be made has no ".." to find the profiles by.
        Directory.CreateDirectory(FolderOf(outPath));
        ScenarioFile.Parse(rewritten, outPath);
        return rewritten;
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? string.Empty;

    private static void Move(JsonEdits edits, JsonElement vehicle, PlacedPad pad, ScenarioFrame frame)
    {
        void Shift(JsonElement position, Enu fromM)
        {
            Enu toM = fromM + pad.MoveM;
            if (position.TryGetProperty("latDeg", out JsonElement latitude))
            {
                GeoPoint place = frame.ToGeo(toM);
                edits.Replace(latitude, Math.Round(place.LatDeg, 8));
                edits.Replace(position.GetProperty("lonDeg"), Math.Round(place.LonDeg, 8));
            }
            else
            {
                edits.Replace(position.GetProperty("eastM"), Math.Round(toM.East, 3));
                edits.Replace(position.GetProperty("northM"), Math.Round(toM.North, 3));
            }
        }

        Shift(vehicle.GetProperty("start"), pad.Task.StartM);
        if (pad.LandsAtHome && vehicle.TryGetProperty("goal", out JsonElement goal))
        {
            Shift(goal, pad.Task.GoalM);
        }

        foreach (int index in pad.WaypointsAtHome)
        {
            Shift(vehicle.GetProperty("waypoints")[index], pad.Task.Route[index].PositionM);
        }
    }

    /// <summary>A profile's path is relative to the scenario.</summary>
    private static void RepointProfiles(JsonEdits edits, string fromFolder, string toFolder)
    {
        foreach (JsonElement profile in edits.Root.GetProperty("profiles").EnumerateObject().Select(member => member.Value))
        {
            if (fromFolder != toFolder && profile.ValueKind == JsonValueKind.String
                && profile.GetString() is { } named && !Path.IsPathRooted(named))
            {
                string file = Path.Combine(fromFolder, named.Replace('\\', '/'));
                edits.Replace(profile, Path.GetRelativePath(toFolder, file).Replace('\\', '/'));
            }
        }
    }
}
