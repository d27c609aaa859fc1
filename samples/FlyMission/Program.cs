// Imports a QGroundControl mission, plans it, and flies it on the live simulator.
// Run it with: dotnet run --project samples/FlyMission
using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Signing;
using SafePath.Ground.Control;
using SafePath.Precompute.Bounds;
using SafePath.Precompute.Importing;
using SafePath.Precompute.Planning;
using SafePath.Sitl;
using SafePath.Sitl.Live;

using var stopping = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The program must live on, to stand down a start that is under way.
    press.Cancel = true;
    stopping.Cancel();
};

try
{
    FleetPlan plan = Plan(Path.Combine(AppContext.BaseDirectory, "field.plan"), stopping.Token);

    // A real fleet trusts the key that "safepath keygen" made. The simulated one gets a key of its own.
    string folder = Directory.CreateTempSubdirectory("safepath-sample-").FullName, keyPath = Path.Combine(folder, "operator.key");
    var key = SigningKey.Create();
    key.Save(keyPath);

    await using LiveSimulator simulator = await LiveSimulator.StartAsync(
        plan, new LiveSimulatorOptions { TrustedKey = key.Public, OutputFolder = folder }, stopping.Token);
    await using var station = GroundStation.Open(new GroundStationOptions { Links = [simulator.Link], Plan = plan, KeyPath = keyPath });
    await FlyAsync(station, stopping.Token);

    CampaignResult? verdict = await simulator.StopAsync();
    Console.WriteLine(verdict is null ? "Nothing was flown." : $"{(verdict.Passed ? "PASS" : "FAIL")}: see {verdict.ReportPath}");
    return verdict is { Passed: true } ? 0 : 1;
}
catch (Exception error) when (error is InputException or RefusalException or OrderFailedException or IOException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("Interrupted.");
    return 130;
}

static FleetPlan Plan(string missionPath, CancellationToken cancellation)
{
    ImportResult imported = Importer.Import([missionPath], new ImportOptions(), cancellation);
    foreach (string warning in imported.Warnings)
    {
        Console.WriteLine($"Warning: {warning}");
    }

    var tables = new TableCache(TableCache.UsualFolder);
    return FleetPlanner.Plan(
        imported.Scenario, profile => tables.Get(profile, Console.WriteLine, cancellation), Console.WriteLine, cancellation);
}

static async Task FlyAsync(GroundStation station, CancellationToken cancellation)
{
    var period = TimeSpan.FromSeconds(2);
    Console.WriteLine(await station.UploadAsync(cancellation));
    await foreach (FleetStatus status in station.WatchAsync(period, cancellation).TakeWhile(status => !status.IsReady))
    {
        Console.WriteLine($"Not ready: {status.Vehicles.SelectMany(vehicle => vehicle.NotReadyReasons).First()}.");
    }

    Console.WriteLine("Counting down. Ctrl-C stands the fleet down.");
    Console.WriteLine(await station.StartAsync(cancellation));
    try
    {
        await foreach (FleetStatus status in station.WatchAsync(period, cancellation))
        {
            Print(status);
            if (status.IsDown)
            {
                return;
            }
        }
    }
    catch (OperationCanceledException)
    {
        // A fleet that has started flies on without its ground station, unless it is told to land.
        Console.WriteLine(await station.AbortAsync());
        throw;
    }
}

static void Print(FleetStatus status)
{
    foreach (VehicleState vehicle in status.Vehicles)
    {
        string phase = vehicle.IsHeard ? $"{vehicle.Phase}" : "SILENT";
        string line = $"Vehicle {vehicle.Id}: {phase}, {vehicle.AboveHomeM:0.0} m up, guarantee {vehicle.Guarantee}";
        Console.WriteLine(string.Join(". ", [line, .. vehicle.Alerts, .. status.Alerts]));
    }
}
