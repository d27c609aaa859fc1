using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Profiles;

/// <summary>The JSON form of a profile, alone or inside a scenario or table.</summary>
public static class ProfileFile
{
    private const int FormatVersion = 1;

    internal static string[] SharedKeys { get; } =
        [JsonFields.SchemaKey, "formatVersion", "model", "controlPeriodS", "windMps", "plan", "errorBoundM"];

    public static VehicleProfile Load(string path) => Read(JsonFields.Parse(InputFile.ReadText(path), path));

    internal static VehicleProfile Read(JsonFields json)
    {
        json.RequireFormatVersion(FormatVersion);
        _ = json.Schema();
        if (json.Optional("vehicles") is not null)
        {
            throw json.Error("is a scenario, and a profile is needed here.");
        }

        const string Models = $"\"{MulticopterProfile.ModelName}\" or \"{UnicycleProfile.ModelName}\"";
        return json.Optional("model")?.Text() switch
        {
            MulticopterProfile.ModelName => MulticopterProfileJson.Read(json),
            UnicycleProfile.ModelName => UnicycleProfileJson.Read(json),
            null => throw json.AllowOnly([.. MulticopterProfileJson.Keys, .. UnicycleProfileJson.Keys])
                .Error($"\"model\" is missing. Add it: {Models}."),
            var other => throw json["model"].Error($"the model \"{other}\" is not supported. Use {Models}."),
        };
    }

    internal static MulticopterProfile ReadMulticopter(JsonFields json)
    {
        json.RequireFormatVersion(FormatVersion);
        return MulticopterProfileJson.Read(json);
    }

    internal static JsonObject Write(VehicleProfile profile)
    {
        var json = new JsonObject { ["formatVersion"] = FormatVersion, ["model"] = profile.Model };
        if (profile is UnicycleProfile unicycle)
        {
            UnicycleProfileJson.Write(unicycle, json);
        }
        else
        {
            MulticopterProfileJson.Write((MulticopterProfile)profile, json);
        }

        if (profile.ErrorBoundM is { } boundM)
        {
            json["errorBoundM"] = boundM;
        }

        return json;
    }
}
