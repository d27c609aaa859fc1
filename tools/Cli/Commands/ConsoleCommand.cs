using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Ground.Fleet;
using SafePath.Ground.WebConsole;

namespace SafePath.Cli.Commands;

internal static class ConsoleCommand
{
    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        Argument<string?> folder = GroundOptions.Folder("A folder written by \"safepath plan\".", required: true);
        Option<double?> port = Options.Number("--port", "PORT", "The page's TCP port. [default: a free one]", 1, 65535, whole: true);
        var bind = new Option<string>("--bind")
        {
            HelpName = "ADDRESS",
            Description = "The address of this computer to serve the page on. Beyond loopback, others can overhear it and take control.",
            DefaultValueFactory = _ => IPAddress.Loopback.ToString(),
        };
        var command = new Command("console", "Serve a web page with the live map, and upload, start and abort.") { folder, port, bind };
        return terminal.Define(ground.AddTo(command), parsed =>
        {
            var endPoint = new IPEndPoint(Address(parsed.GetRequiredValue(bind)), (int)(parsed.GetValue(port) ?? 0));
            FleetPlan plans = CheckCommand.LoadChecked(parsed.GetRequiredValue(folder)!, terminal.Cancellation, toSign: true);
            using GroundSession session = ground.Open(parsed, terminal, plans, needsKey: true);
            session.Fleet.WantsFirmware = true;
            var station = new Station(plans, session.Fleet);
            using var server = new ConsoleServer(plans, station, endPoint);
            if (!IPAddress.IsLoopback(endPoint.Address))
            {
                terminal.Progress(
                    $"WARNING: the console is open to the network of {endPoint.Address}, with no encryption. Whoever overhears or "
                    + "is given its address can start and abort the fleet. Use only a network of your own.");
            }

            terminal.Announce(parsed, new Answer(
                true,
                new JsonObject { ["url"] = server.Url.AbsoluteUri },
                ["Open this address, and keep it to yourself:", "", $"  {server.Url.AbsoluteUri}", "", "Ctrl-C ends the console."]));
            while (!terminal.Cancellation.IsCancellationRequested)
            {
                session.Step();
                station.Serve();
            }

            return Close(session, terminal);
        });
    }

    /// <summary>One address, since the page answers under no other.</summary>
    private static IPAddress Address(string text) =>
        IPAddress.TryParse(text, out IPAddress? address) && address.AddressFamily == AddressFamily.InterNetwork
            && address.ToString() == text && !address.Equals(IPAddress.Any)
            ? address
            : throw new InputException($"--bind must be one IPv4 address of this computer, such as 192.168.4.2, but is \"{text}\".");

    /// <summary>A countdown that nobody watches any longer is stood down, and an abort is seen through.</summary>
    private static Answer Close(GroundSession session, Terminal terminal)
    {
        bool wasBusy = session.Fleet.IsBusy;
        session.Fleet.Cancel();
        FleetSnapshot last = session.Fleet.IsBusy ? OrderProgress.Follow(session, terminal) : session.Fleet.Snapshot();
        OperationSnapshot? operation = last.Operation is { Unconfirmed: [_, ..] } || wasBusy ? last.Operation : null;
        return new Answer(
            operation is not { Unconfirmed: [_, ..] },
            [],
            [
                .. operation?.Problems.Prepend($"{operation.Text}.") ?? [],
                "The console has ended.",
                .. last.Vehicles.Where(CardWords.IsStarted)
                    .Select(vehicle => $"Vehicle {vehicle.Id} is STILL UNDER WAY, and goes on without it. \"safepath abort\" lands it."),
            ]);
    }
}
