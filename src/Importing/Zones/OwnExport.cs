using SafePath.Core;

namespace SafePath.Importing.Zones;

/// <summary>
/// An export's area would be read as a keep-out zone, and as keep-in its zones would be lost.
/// It is known by the properties of the area, which outlast saving from a map program as the file's stamp does not.
/// </summary>
internal static class OwnExport
{
    public const string AreaKind = "area";
    public const string AreaKey = "separationM";

    public static RefusalException Refusal(Place area)
    {
        const string Remedy = "Import their planned.scenario.json instead. To keep another fleet clear of them, delete the area first.";
        return area.Refusal($"is the area of exported plans, and no zone. {Remedy}");
    }
}
