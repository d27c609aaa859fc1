using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using SafePath.Importing.Zones;

namespace SafePath.Importing;

/// <summary>A scenario that the other files are added to.</summary>
internal sealed class EarlierScenario(Place place, Scenario scenario)
{
    /// <summary>Zones beyond the old origin's reach were left out, and any area about the new one must lie within that reach.</summary>
    private const double FarthestMoveM = ZonePlacer.ReachM - (1.5 * Area.ReachM);

    public Ground Ground { get; } = new(LatLon.Of(scenario.Origin), scenario.GroundIsAssumed ? null : scenario.Origin.AmslM);

    public bool HasVehicles => scenario.Vehicles.Count > 0;

    /// <summary>The origin of zones alone is arbitrary, and goes to the first mission or fence.</summary>
    public bool MayMove => scenario.AreaIsAssumed && !HasVehicles;

    public static EarlierScenario? Among(List<SourceFile> files) => files.FindAll(file => file.Scenario is not null) switch
    {
        [_, var second, ..] => throw second.Place.Error($"is a second scenario, and files can be added to only one."),
        [{ Scenario: { } found } file] => found.Origin == default
            ? throw file.Place.Refusal($"has no \"origin\", so nothing on Earth can be added to it. Give it one.")
            : new EarlierScenario(file.Place, found),
        _ => null,
    };

    /// <summary>Without its zones if the frame changes: <see cref="ZonesToPlaceAgain"/> has them then.</summary>
    public Scenario MovedTo(Ground ground)
    {
        if (ground.Frame.Origin == scenario.Origin)
        {
            return scenario;
        }

        if (Ground.Centre.DistanceM(ground.Centre) is > FarthestMoveM and var moveM)
        {
            throw place.Refusal(
                $"lies {moveM / 1000:0} km from the other files, so it may lack the zones near them. Import the zone files instead.");
        }

        Enu Move(Enu positionM) => Ground.Rounded(ground.ToEnu(Degrees(positionM)) with { Up = positionM.Up });
        VehicleTask MoveRoute(VehicleTask task) => task is MulticopterTask multicopter
            ? multicopter with { Route = [.. multicopter.Route.Select(point => point with { PositionM = Move(point.PositionM) })] }
            : task;
        return scenario with
        {
            AreaM = [.. scenario.AreaM.Select(Move)],
            KeepOut = [],
            Vehicles = [.. scenario.Vehicles.Select(task => MoveRoute(task) with { StartM = Move(task.StartM), GoalM = Move(task.GoalM) })],
        };
    }

    public IEnumerable<Zone> ZonesToPlaceAgain(Ground ground)
    {
        // The file does not say whether a height came from an altitude, so the zone grows to hold both readings.
        double sunkM = (Ground.AmslM - ground.AmslM) ?? 0;
        return ground.Frame.Origin == scenario.Origin ? [] : scenario.KeepOut.Select((zone, index) =>
            new Zone(place.Part("zone", index + 1), zone.Name)
            {
                Rings = [.. zone.RingsM.Select(ringM => Chart.Unproject(ringM, Ground))],
                Floor = zone.FloorM is { } floorM ? new Level(floorM + Math.Min(sunkM, 0), Datum.Ground) : null,
                Ceiling = zone.CeilingM is { } ceilingM ? new Level(ceilingM + Math.Max(sunkM, 0), Datum.Ground) : null,
            });
    }

    private LatLon Degrees(Enu positionM) => LatLon.Of(Ground.Frame.ToGeo(positionM));
}
