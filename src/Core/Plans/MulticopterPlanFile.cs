using System.Buffers.Binary;
using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Frames;
using static SafePath.Core.Plans.FlightPlanFile;

namespace SafePath.Core.Plans;

/// <summary>A multicopter's part of a plan file. The body is the knots, four doubles each.</summary>
internal static class MulticopterPlanFile
{
    private const int KnotBytes = 4 * sizeof(double);

    public static void Write(MulticopterPlan plan, JsonObject header, BinaryWriter writer)
    {
        header["tableId"] = plan.TableId;
        header["fleetStartS"] = plan.FleetStartS;
        header["tubeRadiusM"] = plan.Tube.RadiusM;
        header["columnRadiusM"] = plan.Tube.ColumnRadiusM;
        header["tubeHalfHeightM"] = plan.Tube.HalfHeightM;
        header["start"] = FrameJson.Write(plan.Trajectory.StartM);
        header["startUpM"] = plan.Trajectory.StartM.Up;
        header["trackFromS"] = plan.TrackFromS;
        header["cruiseFromS"] = plan.CruiseFromS;
        header["cruiseUntilS"] = plan.CruiseUntilS;
        header["trackUntilS"] = plan.TrackUntilS;
        if (plan.WaypointTimesS.Count > 0)
        {
            header["waypointTimesS"] = new JsonArray([.. plan.WaypointTimesS.Select(timeS => JsonValue.Create(timeS))]);
        }

        if (plan.Slopes)
        {
            header["slopes"] = true;
        }

        // The trajectory says as much, but a service that knows only the low hand-over must ask for an upgrade.
        if (plan.HandOverM > GroundRules.HandOverHeightM + PlanRules.Rounding)
        {
            header["handOverM"] = plan.HandOverM;
        }

        foreach (var (timeS, accel) in plan.Trajectory.Knots)
        {
            writer.Write(timeS);
            writer.Write(accel.East);
            writer.Write(accel.North);
            writer.Write(accel.Up);
        }
    }

    public static MulticopterPlan Read(JsonFields json, byte[] body, string source)
    {
        GeoPoint origin = FrameJson.ReadOrigin(json["origin"]);
        Enu startM = FrameJson.ReadPosition(json["start"], origin) with { Up = json["startUpM"].Number(-Far, Far) };
        Trajectory trajectory = ReadTrajectory(startM, body, source);
        double trackFromS = json["trackFromS"].Number(trajectory.StartS, trajectory.EndS);
        double cruiseFromS = json["cruiseFromS"].Number(trackFromS, trajectory.EndS);
        double cruiseUntilS = json["cruiseUntilS"].Number(cruiseFromS, trajectory.EndS);
        var plan = new MulticopterPlan
        {
            VehicleId = json["vehicleId"].Integer(1, 254),
            Origin = origin,
            TableId = ReadTableId(json["tableId"]),
            FleetStartS = json["fleetStartS"].Number(-Far, Far),
            Tube = new Tube(
                json["tubeRadiusM"].Number(0, Far), json["columnRadiusM"].Number(0, Far), json["tubeHalfHeightM"].Number(0, Far)),
            Trajectory = trajectory,
            TrackFromS = trackFromS,
            CruiseFromS = cruiseFromS,
            CruiseUntilS = cruiseUntilS,
            TrackUntilS = json["trackUntilS"].Number(cruiseUntilS, trajectory.EndS),
            WaypointTimesS = json.Optional("waypointTimesS")?.Items().Select(item => item.Number(-Far, Far)).ToArray() ?? [],
            Slopes = json.Optional("slopes")?.Boolean() ?? false,
        };
        json.Optional("handOverM")?.Number(plan.HandOverM - PlanRules.Rounding, plan.HandOverM + PlanRules.Rounding);
        return plan;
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
