using SafePath.Ground.Reports;

namespace SafePath.Sitl;

/// <summary>One or more runs together.</summary>
/// <param name="Shown">The run whose report and truth were written: the first that failed, or else the one with the largest error.</param>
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
    public bool Passed => FailedSeeds.Count == 0;
}
