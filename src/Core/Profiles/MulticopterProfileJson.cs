using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Profiles;

/// <summary>The keys that only a multicopter's profile has.</summary>
internal static class MulticopterProfileJson
{
    /// <summary>With no jerk limit given, plans take this long to reach full acceleration.</summary>
    private const double DefaultAccelRampS = 2;

    public static string[] Keys { get; } =
    [
        .. ProfileFile.SharedKeys, "maxTiltDeg", "dragPerS", "lagS", "delayS", "modelErrorMps2", "positionRateErrorMps",
        "navigationErrorM", "verticalErrorM", "clockErrorS", "failsafe",
    ];

    public static MulticopterProfile Read(JsonFields json)
    {
        json.AllowOnly(Keys);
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
            Failsafe = json.Optional("failsafe") is { } stated ? FailsafeEnvelopeJson.Read(stated) : null,
            ErrorBoundM = json.Optional("errorBoundM")?.Number(0.01, 100),
        };
    }

    public static void Write(MulticopterProfile profile, JsonObject json)
    {
        json["maxTiltDeg"] = profile.MaxTiltDeg;
        json["dragPerS"] = profile.DragPerS;
        json["lagS"] = profile.LagS;
        json["delayS"] = profile.DelayS;
        json["controlPeriodS"] = profile.ControlPeriodS;
        json["windMps"] = profile.WindMps;
        json["modelErrorMps2"] = profile.ModelErrorMps2;
        json["positionRateErrorMps"] = profile.PositionRateErrorMps;
        json["navigationErrorM"] = profile.NavigationErrorM;
        json["verticalErrorM"] = profile.VerticalErrorM;
        json["clockErrorS"] = profile.ClockErrorS;
        json["plan"] = new JsonObject
        {
            ["speedMps"] = profile.Plan.SpeedMps,
            ["accelMps2"] = profile.Plan.AccelMps2,
            ["jerkMps3"] = profile.Plan.JerkMps3,
            ["climbMps"] = profile.Plan.ClimbMps,
            ["descentMps"] = profile.Plan.DescentMps,
        };

        // A table is named by its bytes, so the default is never written.
        if (profile.Failsafe is { } stated)
        {
            json["failsafe"] = FailsafeEnvelopeJson.Write(stated);
        }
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
