using System.Text.RegularExpressions;

namespace SafePath.EndToEnd.Tests.Layout;

/// <summary>Reads the compiler's list of all that went into the vehicle's program, which tools/packaging/map writes.</summary>
public partial class PublishedServiceTests
{
    private static string MapPath => Environment.GetEnvironmentVariable("SAFEPATH_ONBOARD_MAP");

    [MapFact]
    public void The_published_service_holds_the_flight_code_and_none_that_only_the_ground_or_the_simulator_needs()
    {
        string[] names = [.. Names(File.ReadLines(MapPath))];

        Assert.Contains(names, name => name.Contains("TrackingLaw__ControlMps2", StringComparison.Ordinal));
        Assert.Contains(names, name => name.Contains("MulticopterSortie__Fly", StringComparison.Ordinal));
        string[] foreign = [.. names.Where(name => Foreign().IsMatch(name))];
        Assert.True(foreign is [], string.Join('\n', foreign.Take(40)));
    }

    [Theory]
    [InlineData("SafePath_Core_SafePath_Core_Unicycles_ArcPath__At")]
    [InlineData("SafePath_Core_SafePath_Core_Profiles_UnicycleProfileJson__Read")]
    [InlineData("SafePath_Core_SafePath_Core_Scenarios_Polygon__Contains")]
    [InlineData("SafePath_Core_SafePath_Core_Pictures_Raster___ctor")]
    [InlineData("SafePath_Core_SafePath_Core_Plans_PlanFolder__Load")]
    [InlineData("SafePath_Core_SafePath_Core_Signing_SigningKey__Sign")]
    public void Such_code_is_found_in_a_map(string name) =>
        Assert.Matches(Foreign(), Assert.Single(Names([$"""  <MethodCode Name="{name}" Length="10" Hash="ab" />"""])));

    /// <summary>Of methods, and of the types of which an instance can be made.</summary>
    private static IEnumerable<string> Names(IEnumerable<string> map) =>
        map.Select(line => Entry().Match(line)).Where(entry => entry.Success).Select(entry => entry.Groups[1].Value);

    [GeneratedRegex("<(?:MethodCode|ConstructedEEType) Name=\"([^\"]*SafePath[^\"]*)\"")]
    private static partial Regex Entry();

    [GeneratedRegex("Unicycle|Kinematic|PathPlan|FeedbackPlan|_Scenarios_|_Pictures_|PlanFolder|FleetPlan|SigningKey"
        + "|Logging_Re(play|run)|SafePath_(Sitl|Ground|Precompute)")]
    private static partial Regex Foreign();

    private sealed class MapFactAttribute : FactAttribute
    {
        public MapFactAttribute() =>
            Skip = string.IsNullOrEmpty(MapPath) ? "Set SAFEPATH_ONBOARD_MAP to what tools/packaging/map prints." : null;
    }
}
