using SafePath.Core.Files;

namespace SafePath.Importing.Missions;

/// <summary>Reads QGroundControl's .plan, and the .mission and .fence files that came before it.</summary>
internal static class PlanReader
{
    public static void Read(JsonFields json, SourceFile file)
    {
        switch (json.Given("fileType")?.Text() ?? (json.Optional("mission") is null ? "Mission" : "Plan"))
        {
            case "Plan":
                RequireVersion(json, 1, 1);
                ReadMission(json["mission"], file);
                if (json.Given("geoFence") is { } fence)
                {
                    PlanFence.Read(fence, file);
                }

                foreach (var (index, _) in (json.Given("rallyPoints")?.Given("points")?.Items() ?? []).Index())
                {
                    file.Warnings.Add(file.Place.Part("rally point", index + 1), $"a rally point {FenceItems.UnusedPoint}");
                }

                break;
            case "Mission":
                ReadMission(json, file);
                break;
            case "GeoFence":
                PlanFence.Read(json, file);
                break;
            case var other:
                throw json["fileType"].Error($"\"{other}\" is no plan, mission or fence.");
        }
    }

    public static void RequireVersion(JsonFields json, int oldest, int newest)
    {
        if (json.Given("version") is { } version && (IsFirstFormat(version) ? 0 : version.Number(0, 1e9)) is var number
            && (number < oldest || number > newest))
        {
            string known = oldest == newest ? $"version {newest} is" : $"versions {oldest} and {newest} are";
            throw version.Error($"only {known} read. If the file is older, save it again from QGroundControl; if newer, upgrade SafePath.");
        }
    }

    /// <summary>Null is how a plan writes NaN.</summary>
    public static double[] Numbers(JsonFields json, int count)
    {
        List<JsonFields> items = json.Items();
        string hint = items.Count > count ? " Is there a decimal comma?" : string.Empty;
        return items.Count == count
            ? [.. items.Select(item => item.IsNull ? double.NaN : item.Number(double.MinValue, double.MaxValue))]
            : throw json.Error($"must hold {count} numbers, and holds {items.Count}.{hint}");
    }

    private static void ReadMission(JsonFields json, SourceFile file)
    {
        RequireVersion(json, 2, 2);
        if (json.Given("plannedHomePosition") is { } planned && Numbers(planned, 3) is var home)
        {
            file.Home = Home.Of(home[0], home[1], home[2], file.Place);
        }

        var items = new List<MissionItem>();
        foreach (JsonFields item in json["items"].Items(Mission.MostItems))
        {
            if (items.Count == 0)
            {
                RequireMulticopter(json.Given("vehicleType")?.Integer(0, 255) ?? 0, file.Place);
            }

            foreach (JsonFields simple in item["type"].Text() == "ComplexItem" ? Inner(item, file.Place.Part("item", Next(items))) : [item])
            {
                items.Add(items.Count < Mission.MostItems
                    ? ReadItem(simple, file.Place, Next(items))
                    : throw file.Place.Error($"has more than {Mission.MostItems} items, the limit."));
            }
        }

        file.Mission = FenceItems.Extract(items, file) is not [_, ..] flown ? null : new Mission(file.Place, file.Home, flown)
        {
            Firmware = (Firmware)(json.Given("firmwareType")?.Integer(0, 255) ?? 0),
            SpeedMps = json.Given("hoverSpeed")?.Number(0, double.MaxValue) is > 0 and var speedMps ? speedMps : null,
        };
    }

    private static bool IsFirstFormat(JsonFields version) => version.IsText && version.Text() == "1.0";

    private static int Next(List<MissionItem> items) => items.Count == 0 ? 1 : items[^1].Number + 1;

    private static void RequireMulticopter(int mavType, Place file)
    {
        string? kind = mavType switch
        {
            0 or 2 or 3 or 4 or 13 or 14 or 15 or 29 or 35 or 43 => null,
            1 => "a fixed-wing mission",
            (>= 19 and <= 25) or 47 => "a VTOL mission",
            10 or 11 or 12 => "a mission for a rover, boat or submarine",
            _ => "a mission for another kind of vehicle",
        };
        if (kind is not null)
        {
            throw file.Refusal($"is {kind} (vehicleType {mavType}), and only multicopters fly routes. Draw it for a multicopter.");
        }
    }

    private static List<JsonFields> Inner(JsonFields json, Place place) => json["complexItemType"].Text() switch
    {
        "survey" or "CorridorScan" => json.Given("TransectStyleComplexItem")?.Given("Items")?.Items(Mission.MostItems) is [_, ..] items
            ? items
            : throw place.Refusal($"the survey or corridor scan stores no waypoints. Open the plan in QGroundControl and save it again."),
        "StructureScan" => throw place.Refusal(
            $"a structure scan (StructureScan) stores no waypoints. Upload it to a vehicle, download it as waypoints, and save that."),
        "fwLandingPattern" => throw place.Refusal($"is a fixed-wing landing pattern, and only multicopters fly routes."),
        "vtolLandingPattern" or "VTOLLandingPattern" =>
            throw place.Refusal($"is a VTOL landing pattern, and only multicopters fly routes."),
        var other => throw place.Refusal($"the pattern \"{other}\" is not known, so its path is not either. Use waypoints."),
    };

    private static MissionItem ReadItem(JsonFields json, Place file, int nextNumber)
    {
        if (json["type"].Text() != "SimpleItem")
        {
            throw json["type"].Error($"must be \"SimpleItem\" here, but is \"{json["type"].Text()}\".");
        }

        // Both layouts have the same version numbers.
        double[] values = json.Given("coordinate") is { } coordinate
            ? [.. Numbers(json["params"], 4), .. Numbers(coordinate, 3)]
            : Numbers(json["params"], 7);
        return new MissionItem(
            file,
            json.Given("doJumpId")?.Integer(0, 1_000_000_000) ?? nextNumber,
            (MavCommand)json["command"].Integer(0, ushort.MaxValue),
            json["frame"].Integer(0, byte.MaxValue),
            values,
            json.Given("autoContinue")?.Flag() ?? true);
    }
}
