using SafePath.Core.Plans;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Faults;

/// <summary>Chooses from a run's seed which vehicle its faults strike, and when each of the others hears an abort of all.</summary>
internal static class FleetFaults
{
    /// <summary>An order leaves at the ground station's next step, so the last is due this much before the spread ends.</summary>
    private const double SendingS = 0.04;

    /// <returns>By vehicle id, for those that have any.</returns>
    public static Dictionary<int, Fault[]> Draw(FleetPlan fleet, SitlOptions options, int seed)
    {
        if (options.Fault is not { } kind)
        {
            return [];
        }

        Noise noise = new Noise(~(ulong)(uint)seed ^ (1UL << 40)).Split();
        PlannedMulticopter target = noise.Pick([.. Candidates(fleet, options).Where(each => Allows(fleet, each, options))]);
        Fault[] faults = new FaultDraw(target, seed, options.FaultAtS).Draw(kind);
        var all = new Dictionary<int, Fault[]> { [target.Task.Id] = faults };
        if (Array.Find(faults, fault => fault.Kind == FaultKind.AbortAll) is { } first)
        {
            double spreadS = Math.Max(0, fleet.Scenario.AbortSpreadS - SendingS);
            foreach (PlannedMulticopter other in fleet.Vehicles.OfType<PlannedMulticopter>())
            {
                // The ends of the spread are the hardest, so each gets a quarter of the draws.
                double lateS = spreadS * Math.Clamp(noise.Between(-0.5, 1.5), 0, 1);
                all.TryAdd(other.Task.Id, [new Fault(FaultKind.AbortAll, first.AtS + lateS, FaultForm.Follows)]);
            }
        }

        return all;
    }

    /// <summary>The vehicles that the options leave to choose from, whatever the instant.</summary>
    public static IEnumerable<PlannedMulticopter> Candidates(FleetPlan fleet, SitlOptions options)
    {
        IEnumerable<PlannedMulticopter> multicopters = fleet.Vehicles.OfType<PlannedMulticopter>();
        if (options.FaultVehicleId is { } id)
        {
            return multicopters.Where(each => each.Task.Id == id);
        }

        return options.DrawsFaults ? multicopters : multicopters.Take(1);
    }

    /// <summary>The plan times at which a fault can strike. An abort of all matters for as long as any vehicle flies.</summary>
    public static (double FromS, double UntilS) Span(FleetPlan fleet, PlannedMulticopter target, FaultKind? kind)
    {
        double arriveS = kind == FaultKind.AbortAll ? fleet.Vehicles.Max(each => each.Plan.ArriveS) : target.Plan.ArriveS;
        return (FaultDraw.CountdownS(target.Plan), arriveS + FaultDraw.AfterArrivalS);
    }

    public static bool Allows(FleetPlan fleet, PlannedMulticopter target, SitlOptions options)
    {
        var (fromS, untilS) = Span(fleet, target, options.Fault);
        return options.FaultAtS is not { } atS || (atS >= fromS && atS <= untilS);
    }
}
