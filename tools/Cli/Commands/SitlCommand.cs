using System.CommandLine;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Onboard.Flight;
using SafePath.Sitl;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Faults;

namespace SafePath.Cli.Commands;

internal static class SitlCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder written by \"safepath plan\"." };
        Option<string> output = Options.Output(
            "OUT", $"The folder for report.html, truth.csv and the logs. [required; with --live, default: {LiveSitl.DefaultOutput}]");
        output.Required = false;
        var live = new LiveSitl();
        Option<string> px4 = Options.Px4();
        Option<string> physics = Options.Choice(
            "--physics", "With --px4, \"sih\" flies PX4's own physics in real time, on the simulated clock.", "built-in", "sih");
        Option<string> gps = Options.Choice(
            "--gps", "The multicopters' receiver. A standard one is wrong by metres, whatever the profile assumes.", "rtk", "standard");
        Option<string> firmware = Options.Choice(
            "--firmware", "The release of PX4 that the built-in autopilot acts as.", [.. Release.All.Select(release => release.Name)]);
        Option<string> wind = Options.Choice(
            "--wind", "With \"all\", the runs take each kind in turn.", "gusts", "calm", "steady", "reversing", "worst", "all");
        Option<double?> speed = Options.Number("--wind-speed", "MPS", "The wind's top speed. [default: the profile's]", 0, 100);
        Option<double?> seed = Options.Number("--seed", "N", "The first run's seed. [default: 1]", 0, 1e9, whole: true);
        Option<double?> runs = Options.Number(
            "--runs", "N", "How many flights, each with the next seed. [default: one for each kind of wind]", 1, 1e6, whole: true);
        Option<string> controller = Options.Choice(
            "--controller", "\"autopilot\" flies PX4's own loop, for comparison.", "table", "autopilot");
        var faults = Enum.GetValues<FaultKind>().ToDictionary(kind => kind.Name(), kind => (FaultKind?)kind);
        Option<string> fault = Options.Choice(
            "--fault",
            "The seed chooses its form. With \"random\" the seed draws all of it, and with \"covered\" a cause that fail-safe plans cover.",
            ["none", .. faults.Keys]);
        Option<double?> faultVehicle = Options.Number(
            "--fault-vehicle", "ID", "Whom the fault strikes. [default: the first multicopter, or any if it is drawn]", 0, int.MaxValue,
            whole: true);
        Option<double?> faultAt = Options.Number(
            "--fault-at", "PLAN_S", "When it strikes, in plan time. [default: in mid-cruise, or at any time if it is drawn]", -1e9, 1e9);
        Option<string> onboard = Options.Path(
            "--onboard", "PROGRAM", "Fly this safepath-onboard, or a script that runs one, in real time over a paced pseudo-terminal.");
        Option<double?> baud = Options.Number(
            "--baud", "N", $"That terminal's rate. [default: {OnboardProgram.UsualBaud}]", 57_600, 3_000_000, whole: true);
        var command = new Command("sitl", "Fly the plans in simulation, and judge them on the true positions.")
        {
            folder, output, px4, firmware, physics, gps, wind, speed, seed, runs, controller, fault, faultVehicle, faultAt, onboard, baud,
        };
        live.All.ToList().ForEach(command.Add);
        return terminal.Define(command, parsed =>
        {
            FaultKind? kind = faults.GetValueOrDefault(parsed.GetRequiredValue(fault));
            bool drawn = kind is FaultKind.Random or FaultKind.Covered;
            string? named = drawn && parsed.GetResult(wind) is not { Implicit: false } ? "all" : parsed.GetValue(wind);
            var winds = Enum.TryParse(named, ignoreCase: true, out WindKind one) ? [one] : Enum.GetValues<WindKind>();
            int leastRuns = drawn ? 1 : winds.Length;
            if (parsed.GetValue(runs) < leastRuns)
            {
                throw new InputException($"--wind all needs --runs of {winds.Length} or more, one for each kind.");
            }

            if (parsed.GetResult(firmware) is { Implicit: false } && parsed.GetValue(px4) is not null)
            {
                throw new InputException("--firmware is for the built-in autopilot. With --px4 the build in that folder flies.");
            }

            var options = new SitlOptions
            {
                Winds = winds,
                WindSpeedMps = parsed.GetValue(speed),
                Seed = (int)(parsed.GetValue(seed) ?? 1),
                Runs = (int)(parsed.GetValue(runs) ?? leastRuns),
                Controller = Enum.Parse<Controller>(parsed.GetRequiredValue(controller), ignoreCase: true),
                Fault = kind,
                FaultVehicleId = (int?)parsed.GetValue(faultVehicle),
                FaultAtS = parsed.GetValue(faultAt),
                Physics = parsed.GetValue(physics) == "sih" ? PhysicsKind.Sih : PhysicsKind.BuiltIn,
                Gps = Enum.Parse<GpsKind>(parsed.GetRequiredValue(gps), ignoreCase: true),
                Firmware = Release.All.Single(release => release.Name == parsed.GetValue(firmware)).Firmware,
                Px4BuildDir = parsed.GetValue(px4),
                Onboard = parsed.GetValue(onboard) is { } path ? new(path, (int)(parsed.GetValue(baud) ?? OnboardProgram.UsualBaud))
                    : parsed.GetValue(baud) is null ? null
                    : throw new InputException("--baud needs --onboard."),
            };
            live.RequireFit(parsed, options);
            bool isLive = parsed.GetValue(live.Flag);
            string plans = parsed.GetRequiredValue(folder), into = parsed.GetValue(output)
                ?? (isLive ? LiveSitl.DefaultOutput : throw new InputException("--output is missing. Name a folder with -o."));
            FleetPlan fleet = CheckCommand.LoadChecked(plans, terminal.Cancellation);
            return isLive ? live.Run(parsed, terminal, fleet, options, plans, into) : Fly(fleet, options, into, terminal);
        });
    }

    public static Answer Fly(FleetPlan fleet, SitlOptions options, string folder, Terminal terminal) =>
        SitlAnswer.Of(fleet, Campaign.Run(fleet, options, folder, terminal.Progress, terminal.Cancellation));
}
