using SafePath.Ground.Reports;
using SafePath.Onboard.Flight;

namespace SafePath.Sitl;

/// <summary>One or more runs together.</summary>
/// <param name="Shown">The run whose report and truth were written: the first with a defect, or else the first in which a fault
/// cost the separation, or else the first that failed, or else the one with the largest error.</param>
/// <param name="Vehicles">For each vehicle, the worst of each figure over all runs. Tracks and events are left empty.</param>
/// <param name="MinSeparationM">Over all runs; null if no two vehicles ever exist together.</param>
public sealed record CampaignResult(
    FleetResult Shown,
    int ShownSeed,
    string AutopilotVersion,
    int Runs,
    IReadOnlyList<int> FailedSeeds,
    IReadOnlyList<VehicleResult> Vehicles,
    double? MinSeparationM,
    string ReportPath)
{
    /// <summary>The runs in which the service did not respond to a fault as required.</summary>
    public IReadOnlyList<int> DefectSeeds { get; init; } = [];

    /// <summary>What each run was given and how it responded, with its stops and any loss of separation. Empty without a fault.</summary>
    public IReadOnlyList<(int Seed, FaultResult Fault)> Faults { get; init; } = [];

    /// <summary>Whether the plans are fail-safe, so that a covered cause must not cost the separation. Null without a fault.</summary>
    public bool? FailSafe { get; init; }

    /// <summary>How many of all the vehicles' flights had each outcome.</summary>
    public IReadOnlyDictionary<string, int> Outcomes { get; init; } = new Dictionary<string, int>();

    /// <summary>How many of them lost their guarantee for each cause.</summary>
    public IReadOnlyDictionary<string, int> Losses { get; init; } = new Dictionary<string, int>();

    public PhysicsKind Physics { get; init; }

    /// <summary>Where the services took the fleet's time from.</summary>
    public ClockSource Clock { get; init; }

    /// <summary>Null for a fleet of unicycles, which have no receiver.</summary>
    public GpsKind? Gps { get; init; }

    /// <summary>The most that any multicopter's plan time was from the true one, over all runs. Null if none took a start.</summary>
    public double? MaxClockErrorS { get; init; }

    public bool Passed => FailedSeeds.Count == 0;
}
