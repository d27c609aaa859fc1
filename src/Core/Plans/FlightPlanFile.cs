using System.Buffers.Binary;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Frames;

namespace SafePath.Core.Plans;

/// <summary>The stored form of a flight plan: a sealed file whose body is the knots, four doubles each.</summary>
public static class FlightPlanFile
{
    private const int KnotBytes = 4 * sizeof(double);
    private const double Far = 1e7;

    public static FlightPlan Load(string path) => Decode(InputFile.ReadBytes(path), path);

    /// <summary>The identity of an encoded plan, by which a start command names it.</summary>
    public static string IdOf(ReadOnlySpan<byte> file) => SealedFile.IdOf(file);

    public static byte[] Encode(FlightPlan plan)
    {
        var header = new JsonObject
        {
            ["vehicleId"] = plan.VehicleId,
            ["origin"] = FrameJson.Write(plan.Origin),
            ["tableId"] = plan.TableId,
            ["fleetStartS"] = plan.FleetStartS,
            ["tubeRadiusM"] = plan.Tube.RadiusM,
            ["columnRadiusM"] = plan.Tube.ColumnRadiusM,
            ["tubeHalfHeightM"] = plan.Tube.HalfHeightM,
            ["start"] = FrameJson.Write(plan.Trajectory.StartM),
            ["startUpM"] = plan.Trajectory.StartM.Up,
            ["trackFromS"] = plan.TrackFromS,
            ["cruiseFromS"] = plan.CruiseFromS,
            ["cruiseUntilS"] = plan.CruiseUntilS,
            ["trackUntilS"] = plan.TrackUntilS,
        };
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        foreach (var (timeS, accel) in plan.Trajectory.Knots)
        {
            writer.Write(timeS);
            writer.Write(accel.East);
            writer.Write(accel.North);
            writer.Write(accel.Up);
        }

        return SealedFile.Plan.Seal(header, body.ToArray());
    }

    /// <param name="source">The file's name, for errors.</param>
    public static FlightPlan Decode(ReadOnlySpan<byte> file, string source)
    {
        var (json, body) = SealedFile.Plan.Open(file, source);
        GeoPoint origin = FrameJson.ReadOrigin(json["origin"]);
        Enu startM = FrameJson.ReadPosition(json["start"], origin) with { Up = json["startUpM"].Number(-Far, Far) };
        Trajectory trajectory = ReadTrajectory(startM, body, source);
        double trackFromS = json["trackFromS"].Number(trajectory.StartS, trajectory.EndS);
        double cruiseFromS = json["cruiseFromS"].Number(trackFromS, trajectory.EndS);
        double cruiseUntilS = json["cruiseUntilS"].Number(cruiseFromS, trajectory.EndS);
        return new FlightPlan
        {
            VehicleId = json["vehicleId"].Integer(1, 254),
            Origin = origin,
            TableId = json["tableId"].Text() is { Length: 32 } id && id.All(char.IsAsciiHexDigitLower)
                ? id
                : throw json["tableId"].Error("must be 32 hex digits."),
            FleetStartS = json["fleetStartS"].Number(-Far, Far),
            Tube = new Tube(
                json["tubeRadiusM"].Number(0, Far), json["columnRadiusM"].Number(0, Far), json["tubeHalfHeightM"].Number(0, Far)),
            Trajectory = trajectory,
            TrackFromS = trackFromS,
            CruiseFromS = cruiseFromS,
            CruiseUntilS = cruiseUntilS,
            TrackUntilS = json["trackUntilS"].Number(cruiseUntilS, trajectory.EndS),
        };
    }

    private static Trajectory ReadTrajectory(Enu startM, byte[] body, string source)
    {
        if (body.Length % KnotBytes != 0)
        {
            throw new InputException($"{source}: the flight plan is corrupt: its last knot is incomplete. Plan again.");
        }

        double Field(int knot, int index) =>
            BinaryPrimitives.ReadDoubleLittleEndian(body.AsSpan((knot * KnotBytes) + (index * sizeof(double))));
        try
        {
            return new Trajectory(
                startM,
                Enumerable.Range(0, body.Length / KnotBytes)
                    .Select(i => new Knot(Field(i, 0), new Enu(Field(i, 1), Field(i, 2), Field(i, 3)))));
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{source}: the flight plan is corrupt: {error.Message} Plan again.", error);
        }
    }
}
