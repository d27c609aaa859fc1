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

    /// <summary>One or two of the named faults, of any size, on any vehicle and in any phase.</summary>
    Random,

    /// <summary>The operator aborts one vehicle, with a signed order.</summary>
    Abort,

    /// <summary>The operator aborts every vehicle. They hear it within the scenario's spread of each other.</summary>
    AbortAll,

    /// <summary>One of the causes that a fail-safe plan covers, on any vehicle and at any instant.</summary>
    Covered,
}

public static class FaultNames
{
    public static string Name(this FaultKind kind) => Of(kind);

    /// <summary>As in commands and JSON: "link-loss".</summary>
    internal static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
