using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Scenarios;
using static System.FormattableString;

namespace SafePath.Ground.Pads;

/// <summary>A pad where its vehicle was found.</summary>
/// <param name="Task">As the scenario had it.</param>
/// <param name="PlaceM">Its height counts from the new level ground.</param>
internal sealed record PlacedPad(MulticopterTask Task, MeasuredPad Measured, Enu PlaceM)
{
    /// <summary>A place nearer than this to the pad is the pad, clicked again.</summary>
    private const double SamePlaceM = 2;

    public Enu MoveM => (PlaceM - Task.StartM).Horizontal;

    public bool LandsAtHome => IsAtHome(Task.GoalM);

    /// <summary>The waypoints that climb from the pad, and those that come back down over it.</summary>
    public IEnumerable<int> WaypointsAtHome
    {
        get
        {
            IEnumerable<int> all = Enumerable.Range(0, Task.Route.Count);
            bool IsOverPad(int index) => IsAtHome(Task.Route[index].PositionM);
            return all.TakeWhile(IsOverPad).Union(LandsAtHome ? all.Reverse().TakeWhile(IsOverPad) : []);
        }
    }

    private bool IsAtHome(Enu placeM) => (placeM - Task.StartM).HorizontalLength <= SamePlaceM;
}

/// <summary>Decides what measured pads mean for a scenario: where its level ground is, and what the operator must know.</summary>
internal sealed class PadPlacement
{
    private readonly Scenario _scenario;

    /// <exception cref="RefusalException">A vehicle is farther than <paramref name="withinM"/> from its drawn pad.</exception>
    public PadPlacement(Scenario scenario, IReadOnlyList<MeasuredPad> measured, double withinM)
    {
        _scenario = scenario;
        var found = scenario.Vehicles.OfType<MulticopterTask>().Join(measured, task => task.Id, pad => pad.Id, (task, pad) => (task, pad))
            .ToList();
        string[] strays = [.. found.Select(each => TooFar(each.task, each.pad, withinM)).OfType<string>()];
        if (strays.Length > 0)
        {
            const string Remedy = "Check the scenario and the system ids. If they are right, raise --within. Nothing was written.";
            throw new RefusalException(string.Join('\n', [.. strays, Remedy]));
        }

        // Preflight allows each vehicle its navigation error from the ground, and this leaves the worst of them the most room.
        double lowestM = found.Max(each => each.pad.Place.AmslM - each.task.Profile.NavigationErrorM);
        double highestM = found.Min(each => each.pad.Place.AmslM + each.task.Profile.NavigationErrorM);
        Frame = new ScenarioFrame(scenario.Origin with { AmslM = Math.Round((lowestM + highestM) / 2, 3) });
        Pads = found.ConvertAll(each => new PlacedPad(each.task, each.pad, Frame.ToEnu(each.pad.Place)));
    }

    /// <summary>The scenario's frame, at the altitude of the pads.</summary>
    public ScenarioFrame Frame { get; }

    public IReadOnlyList<PlacedPad> Pads { get; }

    /// <summary>Whether every vehicle is as near the level ground as preflight demands.</summary>
    public bool IsLevel => !Pads.Any(IsOffLevel);

    public IEnumerable<string> Warnings => Pads.SelectMany(pad => new[] { OffLevel(pad), Coarse(pad), Swapped(pad) })
        .Append(ShiftedZones())
        .OfType<string>();

    private static bool IsOffLevel(PlacedPad pad) => Math.Abs(pad.PlaceM.Up) > pad.Task.Profile.NavigationErrorM;

    private static string? OffLevel(PlacedPad pad) => !IsOffLevel(pad) ? null
        : Invariant($"Vehicle {pad.Task.Id} stands {Math.Abs(pad.PlaceM.Up):0.0#} m {(pad.PlaceM.Up > 0 ? "above" : "below")} the fleet's ")
            + Invariant($"level ground, and preflight's altitude check allows it {pad.Task.Profile.NavigationErrorM} m. ")
            + "It will not start. Plans take the ground as level, so bring the pads to one altitude, or fly them as separate fleets.";

    private static string? Coarse(PlacedPad pad)
    {
        double statedM = Math.Max(pad.Measured.HorizontalAccuracyM ?? 0, pad.Measured.VerticalAccuracyM ?? 0);
        return 3 * statedM <= pad.Task.Profile.NavigationErrorM ? null
            : Invariant($"Vehicle {pad.Task.Id}'s receiver states an accuracy of {statedM:0.0#} m, which is too coarse for its profile's ")
                + Invariant($"navigationErrorM of {pad.Task.Profile.NavigationErrorM} m. Preflight will refuse it.");
    }

    // Along the surface, since the tangent plane would put the antipode next to the origin.
    private string? TooFar(MulticopterTask task, MeasuredPad pad, double withinM)
    {
        Ned offM = new AutopilotFrame(new ScenarioFrame(_scenario.Origin).ToGeo(task.StartM)).ToNed(pad.Place);
        double awayM = double.Hypot(offM.North, offM.East);
        return awayM <= withinM ? null
            : Invariant($"Vehicle {task.Id} is at {pad.Place.LatDeg:F7},{pad.Place.LonDeg:F7}, {awayM:0} m from its pad in the scenario. ")
                + Invariant($"The limit is {withinM} m.");
    }

    private string? Swapped(PlacedPad pad) =>
        Pads.FirstOrDefault(other => (other.Task.StartM - pad.PlaceM).HorizontalLength < pad.MoveM.Length / 2) is { } nearer
            ? $"Vehicle {pad.Task.Id} stands much nearer the pad drawn for vehicle {nearer.Task.Id} than its own. Is each in its place?"
            : null;

    private string? ShiftedZones()
    {
        double risenM = Frame.Origin.AmslM - _scenario.Origin.AmslM;
        return Math.Abs(risenM) < 0.5 || !_scenario.KeepOut.Any(zone => (zone.FloorM ?? zone.CeilingM) is not null) ? null
            : Invariant($"Zones' floors and ceilings count from the ground, so they are now {Math.Abs(risenM):0.0} m ")
                + (risenM > 0 ? "higher" : "lower")
                + Invariant($" above sea level. If any was given as an altitude, import it again with --ground-amsl {Frame.Origin.AmslM}.");
    }
}
