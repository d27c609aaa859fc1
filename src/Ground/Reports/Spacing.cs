using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>How far apart the nearest two vehicles are through time. It is sampled for drawing, and decides nothing.</summary>
internal sealed class Spacing
{
    private const double FinestStepS = 0.05;
    private const int MaxSteps = 3000;

    public Spacing(ReportedVehicle[] vehicles, FleetResult? result)
    {
        ReportedVehicle[] seen = [.. vehicles.Where(vehicle => !vehicle.Truth.IsEmpty)];
        FromS = vehicles.Select(vehicle => vehicle.Plan.DepartS).Concat(seen.Select(vehicle => vehicle.Truth.Rows[0].TimeS)).Min();
        UntilS = vehicles.Select(vehicle => vehicle.Plan.ArriveS).Concat(seen.Select(vehicle => vehicle.Truth.Rows[^1].TimeS)).Max();
        int steps = (int)Math.Clamp(Math.Ceiling((UntilS - FromS) / FinestStepS), 1, MaxSteps);
        StepS = (UntilS - FromS) / steps;

        ClosestApproach? judged = result?.Closest is { } closest && double.IsFinite(closest.DistanceM + closest.TimeS) ? closest : null;
        double[] timesS =
            [.. Enumerable.Range(0, steps + 1).Select(i => FromS + (i * StepS)).Append(judged?.TimeS ?? FromS).Distinct().Order()];
        Planned = Nearest(vehicles, timesS, (vehicle, timeS) => new Body(vehicle.PlannedAtM(timeS), 0, 0));
        True = Nearest(seen, timesS, (vehicle, timeS) => new Body(vehicle.Truth.At(timeS), 0, 0));
        Tubes = result is null ? Nearest(vehicles, timesS, TubeOf) : [];
        Closest = result is null ? Planned.MinBy(approach => approach.DistanceM) : judged;
    }

    public double FromS { get; }

    public double UntilS { get; }

    public double StepS { get; }

    public ClosestApproach[] Planned { get; }

    public ClosestApproach[] True { get; }

    public ClosestApproach[] Tubes { get; }

    /// <summary>The judge's figure for a flight, and the closest sample of the references for a plan.</summary>
    public ClosestApproach? Closest { get; }

    private static Body TubeOf(ReportedVehicle vehicle, double timeS)
    {
        if (vehicle.Planned is not PlannedMulticopter(_, var table, var plan))
        {
            return new Body(vehicle.PlannedAtM(timeS), vehicle.Tube.RadiusM, 0);
        }

        double clockS = table.Profile.ClockErrorS;
        double radiusM = Math.Max(plan.RadiusAtM(timeS), Math.Max(plan.RadiusAtM(timeS - clockS), plan.RadiusAtM(timeS + clockS)));
        return new Body(vehicle.PlannedAtM(timeS), radiusM, plan.Tube.HalfHeightM);
    }

    private static ClosestApproach[] Nearest(ReportedVehicle[] vehicles, double[] timesS, Func<ReportedVehicle, double, Body> bodyOf) =>
    [
        .. from timeS in timesS
           let present = Array.FindAll(vehicles, vehicle => vehicle.ExistsAt(timeS))
           where present.Length > 1
           select Nearest(present, timeS, [.. present.Select(vehicle => bodyOf(vehicle, timeS))]),
    ];

    private static ClosestApproach Nearest(ReportedVehicle[] vehicles, double timeS, Body[] bodies)
    {
        (double SquareM2, int First, int Second) best = (double.MaxValue, 0, 1);
        for (int i = 0; i < bodies.Length; i++)
        {
            for (int j = i + 1; j < bodies.Length; j++)
            {
                Enu betweenM = bodies[i].CentreM - bodies[j].CentreM;
                double asideM = Math.Max(0, betweenM.HorizontalLength - bodies[i].RadiusM - bodies[j].RadiusM);
                double aboveM = Math.Max(0, Math.Abs(betweenM.Up) - bodies[i].HalfHeightM - bodies[j].HalfHeightM);
                double squareM2 = (asideM * asideM) + (aboveM * aboveM);
                best = squareM2 < best.SquareM2 ? (squareM2, i, j) : best;
            }
        }

        return new ClosestApproach(Math.Sqrt(best.SquareM2), timeS, vehicles[best.First].Id, vehicles[best.Second].Id);
    }

    private readonly record struct Body(Enu CentreM, double RadiusM, double HalfHeightM);
}
