using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core.Plans;
using SafePath.Ground.Control;
using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

internal static class StatusCommand
{
    /// <summary>With no plan to say who is there, it listens at least this long.</summary>
    private const double DiscoveryS = 3;

    private const double LongestS = 10;

    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Argument<string?> folder = GroundOptions.Folder("The plan to compare with. Unless given, all on the links.", required: false);
        Option<double?> wait = Options.Number("--wait", "SECONDS", "Wait this long for all to be ready.", 0, 3600);
        Command command = ground.AddTo(new("status", "Show each vehicle's readiness, and what stands in its way.") { folder, wait });
        return terminal.Define(command, parsed =>
        {
            FleetPlan? plan = parsed.GetValue(folder) is { } path ? PlanFolder.Load(path) : null;
            using GroundSession session = ground.Open(parsed, terminal, plan, needsKey: false);
            FleetClient fleet = session.Fleet;
            fleet.WantsFirmware = true;
            double waitS = parsed.GetValue(wait) ?? 0, nowS;
            do
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                session.Step();
                nowS = session.Now.TotalSeconds;
            }
            while (!fleet.HasNoLinkLeft && nowS < Math.Max(waitS, LongestS)
                && !(fleet.HasHeardAll && (plan is not null || nowS >= DiscoveryS) && (nowS >= waitS || fleet.Snapshot().IsReady)));

            FleetSnapshot seen = fleet.Snapshot();
            bool ready = seen.IsReady;
            return new Answer(
                ready,
                new JsonObject
                {
                    ["ready"] = ready,
                    ["vehicles"] = FleetAnswer.Vehicles(seen),
                    ["faults"] = Terminal.List(seen.Faults),
                    ["warnings"] = Terminal.List(seen.Warnings),
                    ["links"] = FleetAnswer.Links(seen),
                },
                [.. seen.Faults, .. Lines(seen.Vehicles), .. seen.Links.SelectMany(Lines)]);
        });
    }

    private static IEnumerable<string> Lines(IReadOnlyList<VehicleSnapshot> vehicles)
    {
        if (vehicles.Count == 0)
        {
            return ["No vehicle is heard. Check --link, the radio and the vehicles' power."];
        }

        string[][] rows =
        [
            ["Vehicle", "Ready", "Plan", "Phase", "Guarantee", "Room", "Height", "Battery", "Round trip", "Firmware"],
            .. vehicles.Select(Row),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return
        [
            .. rows.Select(row => string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()),
            .. vehicles.SelectMany(vehicle => vehicle.Alerts.Select(alert => alert.Text)
                .Concat(vehicle.Reasons.Select(reason => $"Not ready: {reason}"))
                .Select(text => $"Vehicle {vehicle.Id}: {text}.")),
        ];
    }

    private static IEnumerable<string> Lines(LinkSnapshot link)
    {
        if (link is { BytesPerS: { } carried, OtherBytesPerS: { } taken, StatusPeriodS: { } periodS })
        {
            yield return $"{link.Name}: other messages take {taken:0} of its {carried:0} bytes a second. "
                + $"In flight each vehicle reports every {periodS:0.00} s.";
        }

        if (link.Warning is { } warning)
        {
            yield return warning;
        }
    }

    private static string[] Row(VehicleSnapshot vehicle)
    {
        static string Figure(double? value, string format) =>
            value is { } known && double.IsFinite(known) ? known.ToString(format, null) : "-";
        return
        [
            $"{vehicle.Id}",
            vehicle.IsReady ? "yes" : "NO",
            vehicle.Status is not { } stored ? "-" : stored.PlanId == 0 ? "none" : vehicle.HoldsPlan switch
            {
                true => "this",
                false => "OTHER",
                null => $"{stored.PlanId:x32}"[..8],
            },
            vehicle is not { IsHeard: true, Status: { } status } ? "SILENT"
                : Readiness.Words(status is { Phase: 0, Outcome: not 0 } ? status.Outcome : status.Phase),
            vehicle is { Guarantee: GuaranteeState.Unknown, Status.GuaranteeHeld: true, StatusAgeS: { } ageS }
                ? $"unknown (held {Math.Ceiling(10 * ageS) / 10:0.0} s ago)"
                : Readiness.StopWords(vehicle.Stop) ?? Readiness.Words(vehicle.Guarantee),
            Figure(vehicle.Status is { Phase: not 0 } flying ? flying.Margins.RoomM : null, "0.00 m"),
            Figure(vehicle.Position?.AboveHomeM, "0.0 m;-0.0 m;0.0 m"),
            Figure(vehicle.Autopilot?.BatteryPercent, "0 '%'"),
            Figure(vehicle.RoundTripS, "0.00 s"),
            vehicle.Autopilot?.Firmware ?? "-",
        ];
    }
}
