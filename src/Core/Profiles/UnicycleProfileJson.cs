using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Profiles;

/// <summary>The keys that only a unicycle's profile has.</summary>
internal static class UnicycleProfileJson
{
    private const double FastestMps = 500;

    public static string[] Keys { get; } = [.. ProfileFile.SharedKeys, "speedMps", "turnRateRadS", "turnErrorRadS"];

    public static UnicycleProfile Read(JsonFields json)
    {
        json.AllowOnly(Keys);
        UnicycleLimits limits = ReadLimits(json, new UnicycleLimits(0, FastestMps, 50));
        return new UnicycleProfile
        {
            Limits = limits,
            WindMps = json["windMps"].Number(0, 100),
            TurnErrorRadS = json["turnErrorRadS"].Number(0, 50),
            ControlPeriodS = json["controlPeriodS"].Number(0.001, 1),
            Plan = ReadLimits(json["plan"].AllowOnly("speedMps", "turnRateRadS"), limits),
            ErrorBoundM = json.Optional("errorBoundM")?.Number(0.001, 1000),
        };
    }

    public static void Write(UnicycleProfile profile, JsonObject json)
    {
        WriteLimits(profile.Limits, json);
        json["windMps"] = profile.WindMps;
        json["turnErrorRadS"] = profile.TurnErrorRadS;
        json["controlPeriodS"] = profile.ControlPeriodS;
        json["plan"] = WriteLimits(profile.Plan, []);
    }

    private static UnicycleLimits ReadLimits(JsonFields json, UnicycleLimits within)
    {
        if (!json["speedMps"].IsList || json["speedMps"].Items() is not [var lowest, var highest])
        {
            throw json["speedMps"].Error("must be two numbers, the lowest speed and the highest, such as [0.5, 1].");
        }

        double minMps = lowest.Number(within.MinSpeedMps, within.MaxSpeedMps);
        return new UnicycleLimits(
            minMps, highest.Number(Math.Max(minMps, 0.001), within.MaxSpeedMps), json["turnRateRadS"].Number(0.001, within.TurnRateRadS));
    }

    private static JsonObject WriteLimits(UnicycleLimits limits, JsonObject json)
    {
        json["speedMps"] = new JsonArray(limits.MinSpeedMps, limits.MaxSpeedMps);
        json["turnRateRadS"] = limits.TurnRateRadS;
        return json;
    }
}
