using SafePath.Core.Plans;
using SafePath.Core.Protocol;

namespace SafePath.Sitl.Judging;

/// <summary>What was recorded of one vehicle. Only the first two members come from the simulator, and only they can earn a pass.</summary>
internal sealed record FlightRecord(
    IReadOnlyList<TimedPosition> Truth,
    bool Disarmed,
    FlightOutcome Outcome,
    bool GuaranteeHeld,
    IReadOnlyList<TimedPosition> Estimates,
    IReadOnlyList<(double TimeS, string Text)> Events)
{
    /// <summary>The height of the true ground in the plan's frame.</summary>
    public double GroundM { get; init; }

    /// <summary>For a multicopter.</summary>
    public Claims? Claims { get; init; }

    /// <summary>For a multicopter that took the start: its plan time against the true one.</summary>
    public double? MaxClockErrorS { get; init; }

    /// <summary>For the vehicle that was given faults.</summary>
    public Evidence? Evidence { get; init; }

    public string OutcomeName => Outcome switch
    {
        FlightOutcome.Arrived => "arrived",
        FlightOutcome.LandedEarly => "landed-early",
        FlightOutcome.Refused => "refused",
        _ => "handed-over",
    };

    /// <summary>A service that was cut off or restarted may have no outcome to tell.</summary>
    public static FlightOutcome OutcomeOf(VehicleStatus? last, bool hasFlown) =>
        last?.Outcome is { } said and not FlightOutcome.None ? said
        : hasFlown ? FlightOutcome.HandedOver
        : FlightOutcome.Refused;

    /// <summary>Says so if the truth has a hole that could hide a breach.</summary>
    public string? FindGap(double fromS, double longestS)
    {
        double lastS = fromS;
        foreach (var (timeS, _) in Truth)
        {
            if (timeS - lastS > longestS)
            {
                return $"cannot be judged: there is no true position from {lastS:0.000} s to {timeS:0.000} s.";
            }

            lastS = Math.Max(lastS, timeS);
        }

        return null;
    }
}
