using System.Text.Json.Nodes;
using SafePath.Ground.Reports;
using SafePath.Sitl;
using SafePath.Sitl.Faults;

namespace SafePath.Cli.Commands;

/// <summary>What "sitl --fault" says of the stops and of the separation, over all runs.</summary>
internal static class FlownStopsAnswer
{
    private const int MostLossesListed = 10;

    public static JsonArray Stops(CampaignResult result) =>
    [
        .. ByKind(result).Select(kind => new JsonObject
        {
            ["kind"] = FaultNames.Of(kind.Least.Kind),
            ["count"] = kind.Count,
            ["outsideReserve"] = kind.Outside,
            ["minMarginM"] = Terminal.RoundedDown(kind.Least.MarginM),
            ["seed"] = kind.Seed,
            ["vehicle"] = kind.Least.VehicleId,
            ["fromS"] = Terminal.Rounded(kind.Least.FromS),
            ["atS"] = Terminal.Rounded(kind.Least.MarginAtS),
        }),
    ];

    public static JsonArray Losses(CampaignResult result) =>
    [
        .. AllLosses(result).Select(each => new JsonObject
        {
            ["seed"] = each.Seed,
            ["fault"] = each.Fault,
            ["vehicles"] = new JsonArray(each.Loss.Approach.FirstId, each.Loss.Approach.SecondId),
            ["distanceM"] = Terminal.RoundedDown(each.Loss.Approach.DistanceM),
            ["atS"] = Terminal.Rounded(each.Loss.Approach.TimeS),
            ["covered"] = each.Loss.IsCovered,
            ["stoppedVehicle"] = each.Loss.StoppedId,
            ["stopS"] = Terminal.Rounded(each.Loss.StopS),
            ["namedByCheck"] = each.Loss.WasNamed,
        }),
    ];

    public static IEnumerable<string> Lines(CampaignResult result)
    {
        foreach (var (count, outside, seed, least) in ByKind(result))
        {
            string kind = least.Kind switch
            {
                StopKind.Planned => "Planned stops",
                StopKind.Failsafe => "Stops by the autopilot's failsafe",
                _ => "Stays on the pad",
            };
            yield return $"{kind}: {count - outside} of {count} inside the reserve. The least margin is {Metres(least.MarginM)} m "
                + $"(seed {seed}, vehicle {least.VehicleId}, stopping from {least.FromS:0.00} s).";
        }

        if (result.MinSeparationM is null)
        {
            yield break;
        }

        string plan = result.FailSafe == true ? "The plan is fail-safe." : "The plan is not fail-safe.";
        yield return string.Join(' ', [plan, .. Summary(result, covered: true), .. Summary(result, covered: false)]);
        var losses = AllLosses(result).ToList();
        foreach (var (seed, fault, loss) in losses.OrderBy(each => (!each.Loss.IsCovered, each.Loss.WasNamed)).Take(MostLossesListed))
        {
            var (distanceM, timeS, firstId, secondId) = loss.Approach;
            string named = loss.WasNamed ? "which the check had named" : "WHICH THE CHECK HAD NOT NAMED";
            yield return $"  Seed {seed}, {fault}: vehicles {firstId} and {secondId} came within {Metres(distanceM)} m at {timeS:0.00} s."
                + (loss.StopS is { } stopS ? $" Vehicle {loss.StoppedId} stopped from {stopS:0.00} s, {named}." : string.Empty);
        }

        if (losses.Count > MostLossesListed)
        {
            yield return $"  --json lists the other {losses.Count - MostLossesListed}.";
        }
    }

    private static string Metres(double valueM) => (Math.Floor(100 * valueM) / 100).ToString("0.00", null);

    private static IEnumerable<string> Summary(CampaignResult result, bool covered)
    {
        FaultResult[] runs = [.. result.Faults.Select(run => run.Fault).Where(run => run.IsCovered == covered)];
        FaultResult[] lost = Array.FindAll(runs, run => run.SeparationLosses.Count > 0);
        if (runs.Length == 0)
        {
            yield break;
        }

        string cause = covered ? "a covered cause" : "a cause that no plan covers";
        string share = runs.Length == 1 ? "the run" : $"{(lost is [] ? "all" : $"{lost.Length} of")} {runs.Length} runs";
        yield return $"The separation was {(lost is [] ? "kept" : "lost")} in {share} with {cause}.";
        if (covered && lost.Length > 1)
        {
            yield return $"The check had named {lost.Count(run => run.SeparationLosses.All(loss => loss.WasNamed))} of them.";
        }
    }

    private static IEnumerable<(int Seed, string Fault, SeparationLoss Loss)> AllLosses(CampaignResult result) =>
        from run in result.Faults
        from loss in run.Fault.SeparationLosses
        select (run.Seed, string.Join(" and ", run.Fault.Faults.Select(fault => fault.Name)), loss);

    private static IEnumerable<(int Count, int Outside, int Seed, JudgedStop Least)> ByKind(CampaignResult result) =>
        from run in result.Faults
        from stop in run.Fault.Stops
        group (run.Seed, Stop: stop) by stop.Kind into kind
        orderby kind.Key
        let least = kind.MinBy(each => each.Stop.MarginM)
        select (kind.Count(), kind.Count(each => !(each.Stop.MarginM >= 0)), least.Seed, least.Stop);
}
