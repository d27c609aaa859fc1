using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Precompute.Bounds;

namespace SafePath.Precompute.Tests.Bounds;

/// <summary>The tables of the two example unicycles, each computed once.</summary>
internal static class UnicycleTables
{
    public static UnicycleProfile PaperProfile { get; } = (UnicycleProfile)ProfileFile.Load(Repository.Example("paper.profile.json"));

    public static UnicycleProfile CourierProfile { get; } =
        (UnicycleProfile)ScenarioFile.Load(Repository.Example("city.scenario.json")).Vehicles[0].Profile;

    public static Lazy<VerifiedTable> Paper { get; } = new(() => ErrorBound.Compute(PaperProfile with { ErrorBoundM = 0.075 }));

    public static Lazy<VerifiedTable> Courier { get; } = new(() => ErrorBound.Compute(CourierProfile));
}
