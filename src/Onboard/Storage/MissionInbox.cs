using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Storage;

/// <summary>
/// Validates and stores uploads. Tables are kept under their ids and a plan is taken only when its table is there,
/// so replacing the one plan file switches the whole mission, and a refused upload changes nothing.
/// </summary>
internal sealed class MissionInbox(IFileStore store, FlightCore core, int vehicleId, Action<string> warn) : IFileSink
{
    private const string PlanExtension = ".spplan";
    private const string TableExtension = ".sptable";
    private const string PlanName = "plan" + PlanExtension;

    private static readonly FtpRefusal InFlight = new(FtpError.FileProtected, "Uploads are refused while armed or counting down.");

    /// <summary>Loads the plan stored before a restart. One that no longer passes is reported and left where it is.</summary>
    public void Restore()
    {
        try
        {
            if (store.Read(PlanName) is { } stored)
            {
                core.Load(ReadMission(stored, $"the stored {PlanName}"));
            }
        }
        catch (Exception error) when (IsFileFault(error))
        {
            warn(error.Message);
        }
    }

    public FtpRefusal? CanCreate(string path) =>
        !core.CanLoad ? InFlight
        : IsPlan(path) || path.EndsWith(TableExtension, StringComparison.Ordinal) ? null
        : new FtpRefusal(FtpError.FileProtected, $"Only {TableExtension} and {PlanExtension} files are taken.");

    public FtpRefusal? Store(string path, byte[] content)
    {
        if (!core.CanLoad)
        {
            return InFlight;
        }

        try
        {
            if (IsPlan(path))
            {
                Mission mission = ReadMission(content, Label(path));
                store.Write(PlanName, content);
                core.Load(mission);
            }
            else
            {
                StoreTable(RequireFit(TrackingTable.Decode(content, Label(path)), Label(path)).Id, content);
            }

            return null;
        }
        catch (Exception error) when (IsFileFault(error))
        {
            warn(error.Message);
            return new FtpRefusal(FtpError.Fail, error.Message);
        }
    }

    public FtpRefusal? Remove(string path) => new(FtpError.FileProtected, "Nothing can be removed. Upload another plan instead.");

    public uint? Crc32(string path)
    {
        try
        {
            // Reading a disk could stall the flight loop.
            string? name = !core.CanLoad ? null : IsPlan(path) ? PlanName : store.Names.FirstOrDefault(name => name == Label(path));
            return name is not null && store.Read(name) is { } content ? FtpCrc32.Of(content) : null;
        }
        catch (Exception error) when (IsFileFault(error))
        {
            warn(error.Message);
            return null;
        }
    }

    private static bool IsFileFault(Exception error) => error is InputException or IOException or UnauthorizedAccessException;

    private static bool IsPlan(string path) => path.EndsWith(PlanExtension, StringComparison.Ordinal);

    /// <summary>The client's name for its file, fit to be shown in a log line.</summary>
    private static string Label(string path) =>
        string.Concat(path[(path.LastIndexOf('/') + 1)..].Take(48).Select(c => char.IsControl(c) ? '?' : c));

    private void StoreTable(string id, byte[] content)
    {
        store.Write(id + TableExtension, content);
        foreach (string name in store.Names.Where(name => name.EndsWith(TableExtension, StringComparison.Ordinal)))
        {
            if (name != id + TableExtension && name != core.Mission?.Table.Id + TableExtension)
            {
                store.Delete(name);
            }
        }
    }

    private TrackingTable RequireFit(TrackingTable table, string source) => core.Mismatch(table.Profile) switch
    {
        Blocker.None => table,
        Blocker.MulticopterTableOnUnicycle => throw new InputException(
            $"{source}: was made for a multicopter, and this vehicle is the simulator's unicycle, which takes only speed and turn rate."),
        var blocker => throw new InputException(
            $"{source}: was made for a unicycle, whose speed and turn rate act at once. This vehicle is "
            + (blocker == Blocker.UnicycleTableOnMulticopter ? "a multicopter" : "a real one")
            + ", which lags, so the bound would not hold. Plan with a multicopter profile."),
    };

    private Mission ReadMission(byte[] content, string source)
    {
        FlightPlan plan = FlightPlanFile.Decode(content, source);
        if (plan.VehicleId != vehicleId)
        {
            throw new InputException($"{source}: the flight plan is for vehicle {plan.VehicleId}, and this is vehicle {vehicleId}.");
        }

        string tableId = (plan as MulticopterPlan)?.TableId ?? (plan as PathPlan)?.TableId
            ?? throw new InputException($"{source}: was planned by the {plan.Method.Name()} method, and only tracking goes onboard.");
        string tableName = tableId + TableExtension;
        byte[] stored = store.Read(tableName)
            ?? throw new InputException($"{source}: the flight plan was made for another tracking table. Upload {tableName} first.");
        TrackingTable table = RequireFit(TrackingTable.Decode(stored, $"the stored {tableName}"), source);
        UInt128 planId = StartOrder.IdOf(content);
        (Mission Mission, IReadOnlyList<string> Violations) read = (plan, table) switch
        {
            (MulticopterPlan trip, MulticopterTable its) => (new MulticopterMission(planId, trip, its), PlanRules.Violations(trip, its)),
            (PathPlan path, UnicycleTable its) => (new UnicycleMission(planId, path, its), PlanRules.Violations(path, its)),
            _ => throw new InputException($"{source}: the flight plan names a {table.Profile.Model}'s table, and is for another model."),
        };
        return read.Violations is [var first, ..] ? throw new InputException($"{source}: {first}") : read.Mission;
    }
}
