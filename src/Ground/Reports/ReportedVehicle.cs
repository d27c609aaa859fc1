using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>One vehicle's plan beside what became of it, if it was flown.</summary>
internal sealed class ReportedVehicle(PlannedVehicle planned, VehicleResult? result, int index)
{
    private const int Colours = 8;

    public PlannedVehicle Planned => planned;

    public VehicleResult? Result => result;

    public FlightPlan Plan { get; } = planned.Plan;

    public int Id => planned.Task.Id;

    public bool IsMulticopter => Plan is MulticopterPlan;

    public bool Tracks => Plan.Method == PlanningMethod.Tracking;

    /// <summary>A unicycle has no columns and no height error, and only tracking gives it a radius.</summary>
    public Tube Tube { get; } = planned.Plan switch
    {
        MulticopterPlan plan => plan.Tube,
        PathPlan plan => new Tube(plan.RadiusM, plan.RadiusM, 0),
        _ => default,
    };

    /// <summary>When the reference or the undisturbed flight ends. Under feedback, a disturbed flight may end later.</summary>
    public double PathEndS => Plan is UnicyclePlan plan ? plan.Path.EndS : Plan.ArriveS;

    /// <summary>The style sheet's class.</summary>
    public string Colour { get; } = $"c{index % Colours}";

    public Track Truth { get; } = new(result?.Truth ?? []);

    public bool HasWholeTrack => !Truth.IsEmpty && result is { IsWhole: true };

    public Track Estimates { get; } = new(result?.Estimates ?? []);

    /// <summary>The reference of the planned stop that it reported, if its plan has that stop.</summary>
    public PlannedStop? Stop { get; init; } = StopOf(planned, result?.Stop?.FromS);

    public Html Badge => Html.Of($"""<span class="badge {Colour}">{Id}</span>""");

    public static ReportedVehicle[] All(FleetPlan fleet, FleetResult? result)
    {
        ILookup<int, VehicleResult> flown = (result?.Vehicles ?? []).ToLookup(vehicle => vehicle.Id);
        return fleet.Vehicles.Count == 0
            ? throw new ArgumentException("A report needs at least one vehicle.", nameof(fleet))
            : [.. fleet.Vehicles.Select((vehicle, i) => new ReportedVehicle(vehicle, flown[vehicle.Task.Id].FirstOrDefault(), i))];
    }

    public static PlannedStop? StopOf(PlannedVehicle planned, double? fromS) =>
        (planned, fromS) is (PlannedMulticopter(_, var table, var plan), { } stopS)
        && new PlannedStops(plan, table.Profile) is var stops && stops.Fits(stopS)
            ? stops.From(stopS)
            : null;

    /// <summary>The vehicle hands over by its own clock, so the column is kept for that much longer.</summary>
    public double RadiusAtM(double timeS) => planned is PlannedMulticopter(_, { Profile.ClockErrorS: var clockS }, var plan)
        ? Math.Max(plan.RadiusAtM(timeS), Math.Max(plan.RadiusAtM(timeS - clockS), plan.RadiusAtM(timeS + clockS)))
        : Tube.RadiusM;

    public Enu ErrorM(TimedPosition row) => row.PositionM - (Stop?.At(row.TimeS).PositionM ?? Plan.PositionAtM(row.TimeS));

    /// <summary>Whether a true position is beyond the tube or the set. The basic method has neither.</summary>
    public bool IsOutside(TimedPosition row) => Plan is FeedbackPlan feedback
        ? feedback.Occupancy.BeyondM(row.PositionM, row.TimeS) > 0
        : Tracks && ErrorM(row) is var errorM
            && (errorM.HorizontalLength > FlownRadiusAtM(row.TimeS) || (IsMulticopter && Math.Abs(errorM.Up) > Tube.HalfHeightM));

    private double FlownRadiusAtM(double timeS) => planned is PlannedMulticopter { Table.Profile.ClockErrorS: var clockS }
        && timeS + clockS > Stop?.TrackUntilS
        ? Tube.ColumnRadiusM
        : RadiusAtM(timeS);
}
