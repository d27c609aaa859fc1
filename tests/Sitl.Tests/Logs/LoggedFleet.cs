using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Onboard.Flight;
using SafePath.Sitl.Faults;
using SafePath.Sitl.Harness;
using SafePath.Sitl.Judging;

namespace SafePath.Sitl.Tests.Logs;

/// <summary>A flight on the built-in simulator, with its logs and the truth that they do not hold. Its vehicles stay switched on.</summary>
internal sealed class LoggedFleet
{
    private static readonly Lazy<LoggedFleet> FlownPair =
        new(() => new(Crossing.Fleet with { Vehicles = [.. Crossing.Fleet.Vehicles.Take(2)] }));

    public LoggedFleet(FleetPlan fleet, FaultKind? fault = null, Controller controller = Controller.Table, GpsKind gps = default)
    {
        using var folder = new TempFolder();
        using var batch = new FileBatch();
        var logs = new RunLogs(folder.Root, batch);
        PlannedMulticopter[] planned = [.. fleet.Vehicles.Cast<PlannedMulticopter>()];
        Fleet = fleet;
        BackEnd = new BuiltInBackEnd(Array.ConvertAll(planned, each => new BuiltInVehicle(
            BuiltInVehicle.SettingsFor(each) with { Gps = gps }, controller, 1, logs,
            fault is { } kind ? new FaultDraw(each, 1).Draw(kind) : null)));
        Records = new FleetFlight(planned, BackEnd, CancellationToken.None).Fly(WindKind.Gusts, null, 1, null);
        batch.Commit();
        Logs = Array.ConvertAll(planned, each => Tlog.Of(File.ReadAllBytes(Path.Combine(logs.FolderOf(each.Task.Id), "flight.tlog"))));
    }

    /// <summary>Two vehicles of the crossing.</summary>
    public static LoggedFleet Pair => FlownPair.Value;

    public FleetPlan Fleet { get; }

    public BuiltInBackEnd BackEnd { get; }

    public IReadOnlyList<FlightRecord> Records { get; }

    public Tlog[] Logs { get; }
}
