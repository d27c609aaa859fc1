using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Ground.Setup;
using SafePath.Onboard.Autopilots.Px4;
using static System.FormattableString;

namespace SafePath.Cli.Commands;

internal static class SetupAnswer
{
    /// <param name="saved">The file with each vehicle's old values.</param>
    public static Answer Of(FleetSetup fleet, Dictionary<byte, string> saved, bool applied, bool hasProfile)
    {
        VehicleSetup[] vehicles = [.. fleet.Vehicles];
        string[] problems = [.. fleet.LinkFaults, .. fleet.Missing.Select(id => $"Vehicle {id} is not heard.")];
        if (vehicles.Length == 0)
        {
            throw new RefusalException(string.Join('\n', [.. problems, "No autopilot is heard. Check --link, the radio and the power."]));
        }

        bool fit = problems.Length == 0 && Array.TrueForAll(vehicles, vehicle => vehicle.IsFit);
        var json = new JsonObject
        {
            ["fit"] = fit,
            ["vehicles"] = new JsonArray([.. vehicles.Select(vehicle => Json(vehicle, saved.GetValueOrDefault(vehicle.Id), applied))]),
            ["problems"] = Terminal.List(problems),
        };
        List<string> lines = [.. vehicles.SelectMany(vehicle => Lines(vehicle, saved.GetValueOrDefault(vehicle.Id), applied)), .. problems];
        if (!applied && vehicles.Any(vehicle => vehicle is { Changes.Count: > 0, Parameters.Lacking: null }))
        {
            lines.Add("Nothing was written. Add --apply to write these values; the old ones are saved to a file.");
        }

        if (!hasProfile)
        {
            lines.Add("The limits on tilt and speed were not judged. Give --profile for that.");
        }

        return new Answer(fit, json, lines);
    }

    private static IEnumerable<string> Lines(VehicleSetup vehicle, string? saved, bool applied)
    {
        string name = $"Vehicle {vehicle.Id}{(vehicle.Firmware is { } firmware ? $" ({firmware})" : null)}";
        if (Problem(vehicle, applied) is { } problem)
        {
            yield return $"{name} {problem}";
        }
        else
        {
            yield return vehicle.IsFit ? $"{name} has fit parameters." : $"{name} has parameters that preflight would refuse:";
        }

        foreach (ParameterChange change in vehicle.Changes)
        {
            yield return change.IsWritten
                ? $"  {change.Name} was {change.Old} and is now {change.Fit}."
                : $"  {change.Name} is {change.Old}; set it to {change.Fit}. {change.Why}.";
        }

        if (saved is not null)
        {
            yield return $"  The old values are in {saved}, which QGroundControl can load.";
        }

        if (SoftGains(vehicle) is { } note)
        {
            yield return $"  {note}";
        }
    }

    private static string? Problem(VehicleSetup vehicle, bool applied)
    {
        if (vehicle.Parameters?.Lacking is { } name)
        {
            return $"cannot be flown: its firmware has no {name}. Install firmware from the README's table.";
        }

        bool wasPassedOver = applied && vehicle is { IsArmed: true, IsFit: false };
        return vehicle.Problem ?? (wasPassedOver ? "is armed, so nothing was written. Disarm it." : null);
    }

    /// <summary>Gains are the airframe's tuning, so they are never written.</summary>
    private static string? SoftGains(VehicleSetup vehicle) =>
        vehicle.Parameters?.StiffnessPerS2 is { } stiffness and < 0.999 * Tube.AutopilotStiffnessPerS2
            ? Invariant($"{ParameterRules.PositionGain} times {ParameterRules.VelocityGain} is {stiffness:0.##}, and plans assume ")
                + Invariant($"{Tube.AutopilotStiffnessPerS2:0.##}. Preflight refuses that unless the ground column has room to spare.")
            : null;

    private static JsonObject Json(VehicleSetup vehicle, string? saved, bool applied) => new()
    {
        ["id"] = vehicle.Id,
        ["firmware"] = vehicle.Firmware,
        ["fit"] = vehicle.IsFit,
        ["problem"] = Problem(vehicle, applied),
        ["warning"] = SoftGains(vehicle),
        ["backup"] = saved,
        ["parameters"] = new JsonArray([.. vehicle.Changes.Select(Json)]),
    };

    private static JsonObject Json(ParameterChange change) => new()
    {
        ["name"] = change.Name,
        ["value"] = double.IsFinite(change.Old.Number) ? Terminal.Rounded(change.Old.Number) : null,
        ["needed"] = Terminal.Rounded(change.Fit.Number),
        ["written"] = change.IsWritten,
        ["why"] = change.Why,
    };
}
