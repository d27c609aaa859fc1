using SafePath.Core;
using SafePath.Core.Flights;
using SafePath.Mavlink;

namespace SafePath.Ground.Logs;

/// <summary>What a tlog shows of how one vehicle answers acceleration setpoints.</summary>
/// <param name="SkippedBytes">Damaged or cut off, and stepped over.</param>
public sealed record LoggedFlight(int SystemId, IReadOnlyList<Stretch> Stretches, long SkippedBytes)
{
    private const string Remedy = "Fly the identification pattern (safepath-onboard --identify), and use the service's own log.";

    /// <param name="source">Names the log in errors.</param>
    /// <param name="systemId">Needed if the log has several vehicles.</param>
    public static LoggedFlight Read(Stream tlog, string source, int? systemId, CancellationToken cancellation = default)
    {
        var vehicles = new SortedDictionary<int, LoggedVehicle>();
        LoggedVehicle Vehicle(int id) => vehicles.GetValueOrDefault(id) ?? (vehicles[id] = new LoggedVehicle());
        var reader = new TlogReader(tlog);
        while (reader.TryRead(out long unixUs, out Frame frame))
        {
            cancellation.ThrowIfCancellationRequested();
            if (frame.TryRead(out SetPositionTargetLocalNed setpoint))
            {
                IEnumerable<LoggedVehicle> targets = setpoint.TargetSystem == 0 ? vehicles.Values : [Vehicle(setpoint.TargetSystem)];
                foreach (LoggedVehicle target in targets)
                {
                    target.Command(setpoint, unixUs / 1e6);
                }
            }
            else if (frame.Sender == Address.Autopilot(frame.Sender.System))
            {
                Vehicle(frame.Sender.System).Hear(frame, unixUs / 1e6);
            }
        }

        if (reader.Counters.Frames == reader.Counters.UnknownFrames)
        {
            throw new InputException($"{source}: holds no MAVLink telemetry, so it is no tlog. A PX4 .ulg file cannot be read.");
        }

        int id = Choose([.. vehicles.Keys.Where(key => vehicles[key].Autopilot is not null)], systemId, source);
        LoggedVehicle chosen = vehicles[id];
        List<Stretch> stretches = chosen.Finish();
        string? lack = chosen.AccelSetpoints == 0 ? "has no acceleration setpoints (horizontal, with no position or velocity beside them)"
            : !chosen.HasStates ? "has neither ODOMETRY nor LOCAL_POSITION_NED"
            : stretches.Count == 0 ? "never flew its acceleration setpoints: armed, airborne, in Offboard, with no gaps in the log"
            : null;
        string other = chosen.Autopilot == MavAutopilot.Px4 ? string.Empty : ", and its autopilot is not PX4";
        return lack is null
            ? new LoggedFlight(id, stretches, reader.Counters.SkippedBytes)
            : throw new RefusalException($"{source}: vehicle {id} {lack}{other}. {Remedy}");
    }

    private static int Choose(int[] ids, int? asked, string source) => (ids, asked) switch
    {
        ([], _) => throw new RefusalException($"{source}: holds no autopilot's heartbeat. {Remedy}"),
        (_, { } id) => ids.Contains(id)
            ? id
            : throw new InputException($"{source}: has no vehicle {id}. Its system ids are: {string.Join(", ", ids)}."),
        ([var only], _) => only,
        _ => throw new RefusalException($"{source}: holds several vehicles ({string.Join(", ", ids)}). Choose one with --vehicle."),
    };
}
