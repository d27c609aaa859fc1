using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Profiles;

/// <summary>The JSON form of a profile, alone or inside a scenario or table.</summary>
public static class ProfileFile
{
    private const int FormatVersion = 1;
    private const string Model = "multicopter";

    /// <summary>With no jerk limit given, plans take this long to reach full acceleration.</summary>
    private const double DefaultAccelRampS = 2;

    public static MulticopterProfile Load(string path) => Read(JsonFields.Parse(InputFile.ReadText(path), path));

    internal static MulticopterProfile Read(JsonFields json)
    {
        json.RequireFormatVersion(FormatVersion);
        if (json.Optional("vehicles") is not null)
        {
            throw json.Error("is a scenario, and a profile is needed here.");
        }

        if (json.Optional("model") is { } model && model.Text() != Model)
        {
            throw model.Error($"the model \"{model.Text()}\" is not supported. Use \"{Model}\".");
        }

        json.AllowOnly(
            "formatVersion", "model", "maxTiltDeg", "dragPerS", "lagS", "delayS", "controlPeriodS", "windMps", "modelErrorMps2",
            "positionRateErrorMps", "navigationErrorM", "verticalErrorM", "clockErrorS", "plan", "errorBoundM");
        _ = json["model"];
        return new MulticopterProfile
        {
            MaxTiltDeg = json["maxTiltDeg"].Number(5, 60),
            DragPerS = json["dragPerS"].Number(0, 2),
            LagS = json["lagS"].Number(0.05, 1),
            DelayS = json["delayS"].Number(0, 0.5),
            ControlPeriodS = json["controlPeriodS"].Number(0.01, 0.1),
            WindMps = json["windMps"].Number(0, 100),
            ModelErrorMps2 = json["modelErrorMps2"].Number(0, 20),
            PositionRateErrorMps = json["positionRateErrorMps"].Number(0, 5),
            NavigationErrorM = json["navigationErrorM"].Number(0, 50),
            VerticalErrorM = json["verticalErrorM"].Number(0.01, 50),
            ClockErrorS = json["clockErrorS"].Number(0, 10),
            Plan = ReadLimits(json["plan"]),
            ErrorBoundM = json.Optional("errorBoundM")?.Number(0.01, 100),
        };
    }

    internal static JsonObject Write(MulticopterProfile profile)
    {
        var json = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["model"] = Model,
            ["maxTiltDeg"] = profile.MaxTiltDeg,
            ["dragPerS"] = profile.DragPerS,
            ["lagS"] = profile.LagS,
            ["delayS"] = profile.DelayS,
            ["controlPeriodS"] = profile.ControlPeriodS,
            ["windMps"] = profile.WindMps,
            ["modelErrorMps2"] = profile.ModelErrorMps2,
            ["positionRateErrorMps"] = profile.PositionRateErrorMps,
            ["navigationErrorM"] = profile.NavigationErrorM,
            ["verticalErrorM"] = profile.VerticalErrorM,
            ["clockErrorS"] = profile.ClockErrorS,
            ["plan"] = new JsonObject
            {
                ["speedMps"] = profile.Plan.SpeedMps,
                ["accelMps2"] = profile.Plan.AccelMps2,
                ["jerkMps3"] = profile.Plan.JerkMps3,
                ["climbMps"] = profile.Plan.ClimbMps,
                ["descentMps"] = profile.Plan.DescentMps,
            },
        };
        if (profile.ErrorBoundM is { } boundM)
        {
            json["errorBoundM"] = boundM;
        }

        return json;
    }

    private static ReferenceLimits ReadLimits(JsonFields json)
    {
        json.AllowOnly("speedMps", "accelMps2", "jerkMps3", "climbMps", "descentMps");
        double accelMps2 = json["accelMps2"].Number(0.1, 20);
        return new ReferenceLimits(
            json["speedMps"].Number(0.1, 50),
            accelMps2,
            json.Optional("jerkMps3")?.Number(0.05, 50) ?? accelMps2 / DefaultAccelRampS,
            json["climbMps"].Number(0.1, 10),
            json["descentMps"].Number(0.1, 10));
    }
}
