using System.Globalization;
using System.Text.Json.Nodes;
using SafePath.Core.Protocol;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

/// <summary>What the commands that talk to vehicles print.</summary>
internal static class FleetAnswer
{
    private const long LastUnixUs = 253_402_300_799_000_000;

    /// <summary>The end of an operation. Its problems come last, where they stay on the screen.</summary>
    public static Answer Of(FleetSnapshot last, JsonObject more, IEnumerable<string> lines)
    {
        OperationSnapshot operation = last.Operation ?? throw new InvalidOperationException("No operation was begun.");
        bool succeeded = operation.State == OperationState.Succeeded;
        more.Insert(0, "verdict", succeeded ? "pass" : "fail");
        more["problems"] = Terminal.List(operation.Problems);
        more["faults"] = Terminal.List(last.Faults);
        more["warnings"] = Terminal.List(last.Warnings);
        if (operation.Kind != OperationKind.Upload)
        {
            more["unconfirmed"] = new JsonArray([.. operation.Unconfirmed.Select(id => JsonValue.Create(id))]);
        }

        if (operation.Kind == OperationKind.Abort)
        {
            more["spreadS"] = Finite(operation.SpreadS);
        }

        return new Answer(succeeded, more, [$"{operation.Text}.", .. lines, .. last.Warnings, .. last.Faults, .. operation.Problems]);
    }

    public static string? Utc(long unixUs) => unixUs is <= 0 or > LastUnixUs
        ? null
        : DateTime.UnixEpoch.AddTicks(10 * unixUs).ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    public static JsonArray Vehicles(FleetSnapshot seen) => new([.. seen.Vehicles.Select(Vehicle)]);

    public static JsonArray Links(FleetSnapshot seen) => new([.. seen.Links.Select(link => new JsonObject
    {
        ["url"] = link.Name,
        ["vehicles"] = link.Vehicles,
        ["bytesPerS"] = link.BytesPerS,
        ["otherBytesPerS"] = Finite(link.OtherBytesPerS),
        ["statusPeriodS"] = Finite(link.StatusPeriodS),
        ["delayS"] = Finite(link.DelayS),
    })]);

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? Terminal.Rounded(number) : null;

    private static JsonObject Vehicle(VehicleSnapshot vehicle) => new()
    {
        ["id"] = vehicle.Id,
        ["heard"] = vehicle.IsHeard,
        ["ready"] = vehicle.IsReady,
        ["reasons"] = new JsonArray([.. vehicle.Reasons.Select(each => new JsonObject { ["text"] = each.Text, ["remedy"] = each.Remedy })]),
        ["alerts"] = Terminal.List(vehicle.Alerts.Select(alert => alert.Text)),
        ["planId"] = vehicle.Status is { } stored && stored.PlanId != 0 ? $"{stored.PlanId:x32}" : null,
        ["holdsPlan"] = vehicle.HoldsPlan,
        ["phase"] = vehicle.Status?.Phase is { } phase ? Readiness.Words(phase) : null,
        ["outcome"] = vehicle.Status?.Outcome is { } outcome and not FlightOutcome.None ? Readiness.Words(outcome) : null,
        ["start"] = Utc(vehicle.Status?.FleetStartUnixUs ?? 0),
        ["guarantee"] = Readiness.Words(vehicle.Guarantee),
        ["stop"] = vehicle.Stop == StopState.None ? null : Readiness.Words(vehicle.Stop),
        ["cause"] = vehicle.Status?.Cause is { } cause and not Cause.None ? Readiness.Words(cause) : null,
        ["roomM"] = Finite(vehicle.Status?.Margins.RoomM),
        ["statusAgeS"] = Finite(vehicle.StatusAgeS),
        ["roundTripS"] = Finite(vehicle.RoundTripS),
        ["firmware"] = vehicle.Autopilot?.Firmware,
        ["armed"] = vehicle.Autopilot?.Armed,
        ["batteryPercent"] = vehicle.Autopilot?.BatteryPercent,
        ["position"] = vehicle.Position is not { } at ? null : new JsonObject
        {
            ["latDeg"] = at.Point.LatDeg,
            ["lonDeg"] = at.Point.LonDeg,
            ["aboveHomeM"] = at.AboveHomeM,
            ["ageS"] = Finite(at.AgeS),
        },
        ["checks"] = new JsonArray([.. vehicle.Checks.Select(check => new JsonObject
        {
            ["name"] = check.Info.Name,
            ["state"] = Readiness.Words(check.State),
            ["value"] = Finite(check.Value),
            ["limit"] = check.Limit,
        })]),
    };
}
