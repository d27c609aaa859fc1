using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;

namespace SafePath.Core.Plans;

/// <summary>The stored form of a flight plan: a sealed file whose header names the model.</summary>
public static class FlightPlanFile
{
    /// <summary>No time or length in a plan is larger.</summary>
    internal const double Far = 1e7;

    public static FlightPlan Load(string path) => Decode(InputFile.ReadBytes(path), path);

    /// <summary>The identity of an encoded plan, by which a start command names it.</summary>
    public static string IdOf(ReadOnlySpan<byte> file) => SealedFile.IdOf(file);

    public static byte[] Encode(FlightPlan plan)
    {
        var header = new JsonObject { ["vehicleId"] = plan.VehicleId, ["origin"] = FrameJson.Write(plan.Origin) };
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        if (plan is UnicyclePlan unicycle)
        {
            UnicyclePlanFile.Write(unicycle, header, writer);
        }
        else
        {
            MulticopterPlanFile.Write((MulticopterPlan)plan, header, writer);
        }

        return SealedFile.Plan.Seal(header, body.ToArray());
    }

    /// <param name="source">The file's name, for errors.</param>
    public static FlightPlan Decode(ReadOnlySpan<byte> file, string source)
    {
        var (json, body) = SealedFile.Plan.Open(file, source);
        FlightPlan plan = ModelOf(json) switch
        {
            MulticopterProfile.ModelName => MulticopterPlanFile.Read(json, body, source),
            UnicycleProfile.ModelName => UnicyclePlanFile.Read(json, body, source),
            var other => throw json["model"].Error($"this SafePath does not know the model \"{other}\". Upgrade SafePath."),
        };
        return PlanExtent.IsWithinReach(plan) ? plan : throw OutOfReach(source);
    }

    /// <summary>As <see cref="Decode"/>, for a program that is to hold no other model's code.</summary>
    internal static MulticopterPlan DecodeMulticopter(ReadOnlySpan<byte> file, string source)
    {
        var (json, body) = SealedFile.Plan.Open(file, source);
        MulticopterPlan plan = MulticopterPlanFile.Read(json, body, source);
        return PlanExtent.IsWithinReach(plan) ? plan : throw OutOfReach(source);
    }

    internal static string ModelOf(ReadOnlySpan<byte> file, string source) => ModelOf(SealedFile.Plan.Open(file, source).Header);

    internal static string ReadTableId(JsonFields json) =>
        json.Text() is { Length: 32 } id && id.All(char.IsAsciiHexDigitLower) ? id : throw json.Error("must be 32 hex digits.");

    private static string ModelOf(JsonFields header) => header.Optional("model")?.Text() ?? MulticopterProfile.ModelName;

    private static InputException OutOfReach(string source) =>
        new($"{source}: the flight plan is corrupt: its times are out of order, or it goes beyond {Far:0} s or m. Plan again.");
}
