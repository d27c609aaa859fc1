using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Fleet;

namespace SafePath.Cli.Commands;

internal static class UploadCommand
{
    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Argument<string?> folder = GroundOptions.Folder("A folder written by \"safepath plan\".", required: true);
        Option<int[]> vehicles = GroundOptions.Vehicles("Only this vehicle.");
        Option<string> signTo = Options.Path("--sign-to", "DIR", "Send nothing, and write the signed files here for another FTP client.");
        Command command = ground.AddTo(new("upload", "Sign the plans, and send each vehicle what it lacks.") { folder, vehicles, signTo });
        return terminal.Define(command, parsed =>
        {
            FleetPlan plan = CheckCommand.LoadChecked(parsed.GetRequiredValue(folder)!, terminal.Cancellation, toSign: true);
            int[]? only = parsed.GetValue(vehicles) is [_, ..] named ? named : null;
            if (parsed.GetValue(signTo) is { } target)
            {
                return parsed.GetValue(ground.Link) is [_, ..]
                    ? throw new InputException("--sign-to sends nothing. Give either it or --link.")
                    : Sign(plan, only, target, SigningKey.Load(ground.KeyPath(parsed)));
            }

            using GroundSession session = ground.Open(parsed, terminal, plan, needsKey: true);
            session.Fleet.Upload(DateTimeOffset.UtcNow, only);
            FleetSnapshot last = OrderProgress.Follow(session, terminal, Progress);
            terminal.Cancellation.ThrowIfCancellationRequested();
            var uploads = last.Vehicles.Where(vehicle => vehicle.Upload is not null).Select(each => (each.Id, Done: each.Upload!)).ToList();
            return FleetAnswer.Of(
                last,
                new JsonObject
                {
                    ["durationS"] = Math.Round(session.Now.TotalSeconds, 1),
                    ["vehicles"] = new JsonArray([.. uploads.Select(upload => new JsonObject
                    {
                        ["id"] = upload.Id,
                        ["stored"] = upload.Done.State == UploadState.Stored,
                        ["sentBytes"] = upload.Done.SentBytes,
                        ["tableSent"] = upload.Done.SendsTable,
                        ["failure"] = upload.Done.Failure,
                    })]),
                },
                uploads.Where(each => each.Done.State == UploadState.Stored).Select(each => $"Vehicle {each.Id}: " + each.Done switch
                {
                    { TotalBytes: 0 } => "had this plan already",
                    { SendsTable: true } => "table and plan stored",
                    _ => "plan stored; it had the table",
                }));
        });
    }

    private static IEnumerable<string> Progress(FleetSnapshot seen) =>
        from vehicle in seen.Vehicles
        let upload = vehicle.Upload
        where upload is { State: UploadState.Sending }
        select $"Vehicle {vehicle.Id}: {10 * (10 * upload.SentBytes / upload.TotalBytes)} % of {upload.TotalBytes} bytes";

    private static Answer Sign(FleetPlan plan, int[]? only, string folder, SigningKey key)
    {
        if (only?.Except(plan.Vehicles.Select(vehicle => vehicle.Task.Id)).ToArray() is [var stray, ..])
        {
            throw new InputException($"The plan has no vehicle {stray}.");
        }

        IReadOnlyList<string> files = SignedFiles.Save(
            [.. plan.Vehicles.Where(vehicle => only?.Contains(vehicle.Task.Id) ?? true)], folder, key, DateTimeOffset.UtcNow);
        return new Answer(
            true,
            new JsonObject { ["verdict"] = "pass", ["files"] = Terminal.List(files) },
            ["Signed. Send each vehicle its table and then its plan, by MAVLink FTP to component 191:", .. files]);
    }
}
