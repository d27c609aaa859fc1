using SafePath.Core.Plans;
using SafePath.Ground.Reports;

namespace SafePath.Sitl.Judging;

/// <summary>Decides from the simulator's true positions whether the promise was kept.</summary>
internal static class Judge
{
    /// <param name="records">One for each vehicle, in the fleet's order.</param>
    public static FleetResult Decide(
        FleetPlan fleet, IReadOnlyList<FlightRecord> records, string autopilot, IReadOnlyList<(string Name, string Value)> conditions)
    {
        var failures = new List<string>();
        var borders = new Borders(fleet.Scenario);
        VehicleResult[] vehicles = [.. fleet.Vehicles.Zip(records, (planned, record) => DecideVehicle(planned, record, borders, failures))];
        ClosestApproach? closest = Separation.Closest(fleet.Vehicles.Zip(records, Course.Of));
        if (closest is not null && !(closest.DistanceM >= fleet.Scenario.SeparationM))
        {
            failures.Add(
                $"Vehicles {closest.FirstId} and {closest.SecondId} came within " +
                $"{Math.Round(closest.DistanceM, 4, MidpointRounding.ToZero):0.0000} m at {closest.TimeS:0.000} s; " +
                $"the separation is {fleet.Scenario.SeparationM} m.");
        }

        return new FleetResult
        {
            Autopilot = autopilot,
            Conditions = conditions,
            Vehicles = vehicles,
            Closest = closest,
            Failures = failures,
        };
    }

    private static VehicleResult DecideVehicle(PlannedVehicle planned, FlightRecord record, Borders borders, List<string> failures)
    {
        void Fail(string text) => failures.Add($"Vehicle {planned.Task.Id} {text}");
        VehicleResult result = planned is PlannedUnicycle unicycle
            ? UnicycleJudge.Decide(unicycle, record, Fail)
            : MulticopterJudge.Decide((PlannedMulticopter)planned, record, Fail);
        if (borders.FindTrespass(record.Truth) is { } trespass)
        {
            Fail(trespass);
        }

        return result;
    }
}
