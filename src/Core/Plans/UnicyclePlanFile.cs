using System.Text.Json.Nodes;
using SafePath.Core.Files;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;
using SafePath.Core.Unicycles;
using static SafePath.Core.Plans.FlightPlanFile;

namespace SafePath.Core.Plans;

/// <summary>A unicycle's part of a plan file. The body is the path's legs, three doubles each, and then any law and its set.</summary>
internal static class UnicyclePlanFile
{
    private const int LegBytes = 3 * sizeof(double);

    public static void Write(UnicyclePlan plan, JsonObject header, BinaryWriter body)
    {
        header["model"] = UnicycleProfile.ModelName;
        header["method"] = plan.Method.Name();
        header["fleetStartS"] = plan.FleetStartS;
        header["departS"] = plan.DepartS;
        header["start"] = FrameJson.Write(plan.Path.Start.PositionM);
        header["startAngleRad"] = plan.Path.Start.AngleRad;
        header["heightM"] = plan.HeightM;
        header["legs"] = plan.Path.Legs.Count;
        foreach (var (durationS, (speedMps, turnRateRadS)) in plan.Path.Legs)
        {
            body.Write(durationS);
            body.Write(speedMps);
            body.Write(turnRateRadS);
        }

        if (plan is PathPlan { TableId: { } tableId } tracked)
        {
            (header["tableId"], header["tubeRadiusM"]) = (tableId, tracked.RadiusM);
        }
        else if (plan is FeedbackPlan feedback)
        {
            FeedbackBody.Write(feedback.Law, feedback.Occupancy, body.BaseStream);
        }
    }

    public static UnicyclePlan Read(JsonFields json, byte[] body, string source)
    {
        using var reader = new BinaryReader(new MemoryStream(body));
        try
        {
            UnicyclePlan plan = Read(json, reader);
            return reader.BaseStream.Position == body.Length ? plan : throw new InvalidDataException("It has bytes to spare.");
        }
        catch (Exception error) when (error is ArgumentException or InvalidDataException or EndOfStreamException)
        {
            throw new InputException($"{source}: the flight plan is corrupt: {error.Message} Plan again.", error);
        }
    }

    private static UnicyclePlan Read(JsonFields json, BinaryReader body)
    {
        var origin = FrameJson.ReadOrigin(json["origin"]);
        var (eastM, northM, _) = FrameJson.ReadPosition(json["start"], origin);
        var path = new ArcPath(
            json["departS"].Number(-Far, Far),
            new Pose(eastM, northM, json["startAngleRad"].Number(-100, 100)),
            Enumerable.Range(0, json["legs"].Integer(1, (int)(body.BaseStream.Length / LegBytes)))
                .Select(_ => new Leg(body.ReadDouble(), new Steering(body.ReadDouble(), body.ReadDouble()))));
        PlanningMethod method = PlanningMethods.Parse(json["method"].Text())
            ?? throw json["method"].Error("this SafePath does not know that method. Upgrade SafePath.");
        int id = json["vehicleId"].Integer(1, UnicycleTask.LargestId);
        double fleetStartS = json["fleetStartS"].Number(-Far, Far), heightM = json["heightM"].Number(0, Far);
        if (method is PlanningMethod.Centralized or PlanningMethod.LeastRestrictive)
        {
            var (law, occupancy) = FeedbackBody.Read(body.BaseStream, path.Start);
            return new FeedbackPlan(method, law, occupancy)
            {
                VehicleId = id,
                Origin = origin,
                FleetStartS = fleetStartS,
                HeightM = heightM,
                Path = path,
            };
        }

        bool tracked = method == PlanningMethod.Tracking;
        return new PathPlan
        {
            VehicleId = id,
            Origin = origin,
            FleetStartS = fleetStartS,
            HeightM = heightM,
            Path = path,
            TableId = tracked ? ReadTableId(json["tableId"]) : null,
            RadiusM = tracked ? json["tubeRadiusM"].Number(0, Far) : 0,
        };
    }
}
