using System.CommandLine;
using System.Diagnostics;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Ground.Setup;
using SafePath.Mavlink;

namespace SafePath.Cli.Commands;

internal static class SetupCommand
{
    private const double WaitS = 4;

    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Option<int[]> vehicles = GroundOptions.Vehicles("Only this vehicle. Unless given, all that are heard.");
        Option<string> profile = Options.Path("--profile", "FILE", "Hold the limits and the failsafe's parameters to this profile.");
        var apply = new Option<bool>("--apply") { Description = "Write the values to each disarmed vehicle, after saving the old ones." };
        Option<string> backup = Options.Path("--backup", "DIR", "The folder for the old values. [default: the current one]");
        Option<double?> wait = Options.Number("--wait", "SECONDS", $"Listen this long for autopilots. [default: {WaitS}]", 1, 3600);
        Command command = ground.AddTo(
            new("setup", "List the autopilot's parameters that preflight would refuse, with the values to set.")
            {
                vehicles, profile, apply, backup, wait,
            },
            withKey: false);
        return terminal.Define(command, parsed =>
        {
            MulticopterProfile? limits = parsed.GetValue(profile) is { } path ? Load(path) : null;
            List<ILink> links = ground.OpenLinks(parsed, terminal);
            try
            {
                var fleet = new FleetSetup(
                    links, parsed.GetValue(vehicles) ?? [], limits, TimeSpan.FromSeconds(parsed.GetValue(wait) ?? WaitS));
                var clock = Stopwatch.StartNew();
                terminal.Progress("Reading the parameters");
                Finish(fleet, clock, terminal.Cancellation);
                Dictionary<byte, string> saved = [];
                if (parsed.GetValue(apply))
                {
                    saved = Apply(fleet, parsed.GetValue(backup) ?? ".", terminal);
                    Finish(fleet, clock, terminal.Cancellation);
                }

                return SetupAnswer.Of(fleet, saved, parsed.GetValue(apply), limits is not null);
            }
            finally
            {
                links.ForEach(link => link.Dispose());
            }
        });
    }

    private static MulticopterProfile Load(string path) => ProfileFile.Load(path) as MulticopterProfile
        ?? throw new InputException($"{path}: is not a multicopter's profile, and only those have an autopilot to set up.");

    /// <summary>Every file is saved before the first value is written. Gives each vehicle's.</summary>
    private static Dictionary<byte, string> Apply(FleetSetup fleet, string folder, Terminal terminal)
    {
        VehicleSetup[] chosen =
            [.. fleet.Vehicles.Where(
                vehicle => vehicle is { Changes.Count: > 0, IsArmed: false, Problem: null, Parameters.Lacking: null })];
        var saved = chosen.ToDictionary(vehicle => vehicle.Id, vehicle => ParameterBackup.Save(folder, vehicle, DateTimeOffset.UtcNow));
        foreach (VehicleSetup vehicle in chosen)
        {
            terminal.Progress($"Writing to vehicle {vehicle.Id}. Its old values are in {saved[vehicle.Id]}");
            vehicle.Apply();
        }

        return saved;
    }

    private static void Finish(FleetSetup fleet, Stopwatch clock, CancellationToken cancellation)
    {
        for (; fleet.IsBusy; Thread.Sleep(5))
        {
            cancellation.ThrowIfCancellationRequested();
            fleet.Update(clock.Elapsed);
        }
    }
}
