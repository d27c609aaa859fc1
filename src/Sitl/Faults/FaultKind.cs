using System.Text.Json;

namespace SafePath.Sitl.Faults;

public enum FaultKind
{
    LinkLoss,
    StalePosition,
    LoopStall,
    ServiceCrash,
    PilotTakeover,
    EstimatorReset,
    GpsLoss,
    LowBattery,
    Overwind,
    ClockStep,
    DiskFull,
    BadState,
    SlowTelemetry,
    BadAcks,
    Strangers,
    AutopilotReboot,
    LinkDelay,
    NoStart,

    /// <summary>One or two of the others, of any size and in any phase.</summary>
    Random,
}

public static class FaultNames
{
    public static string Name(this FaultKind kind) => Of(kind);

    /// <summary>As in commands and JSON: "link-loss".</summary>
    internal static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
