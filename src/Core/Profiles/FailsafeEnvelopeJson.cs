using System.Text.Json.Nodes;
using SafePath.Core.Files;

namespace SafePath.Core.Profiles;

/// <summary>A profile's "failsafe". Its figures hold only together, so none has a default of its own.</summary>
internal static class FailsafeEnvelopeJson
{
    public static FailsafeEnvelope Read(JsonFields json)
    {
        json.AllowOnly("runOnS", "brakeMps2", "strayM", "strayS", "holdS", "sinkMps", "slowBelowM", "landMps");
        return new FailsafeEnvelope
        {
            RunOnS = json["runOnS"].Number(0, 30),
            BrakeMps2 = json["brakeMps2"].Number(0.5, 15),
            StrayM = json["strayM"].Number(0, 100),
            StrayS = json["strayS"].Number(0, 10),
            HoldS = json["holdS"].Number(0, 60),
            SinkMps = json["sinkMps"].Number(0.1, 10),
            SlowBelowM = json["slowBelowM"].Number(0, 200),
            LandMps = json["landMps"].Number(0.1, 10),
        };
    }

    public static JsonObject Write(FailsafeEnvelope envelope) => new()
    {
        ["runOnS"] = envelope.RunOnS,
        ["brakeMps2"] = envelope.BrakeMps2,
        ["strayM"] = envelope.StrayM,
        ["strayS"] = envelope.StrayS,
        ["holdS"] = envelope.HoldS,
        ["sinkMps"] = envelope.SinkMps,
        ["slowBelowM"] = envelope.SlowBelowM,
        ["landMps"] = envelope.LandMps,
    };
}
