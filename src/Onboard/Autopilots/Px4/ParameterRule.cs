using SafePath.Core.Profiles;
using SafePath.Core.Protocol;

namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>The values that one of PX4's parameters may have.</summary>
/// <param name="Fit">The value to set in place of one that is refused.</param>
/// <param name="Why">For the operator.</param>
internal sealed record ParameterRule(string Name, double Fit, string Why)
{
    public double Least { get; init; } = Fit;

    public double Most { get; init; } = Fit;

    /// <summary>Values between the least and the most that are refused all the same.</summary>
    public double[] Except { get; init; } = [];

    /// <summary>Takes the place of the least value and of the fit one.</summary>
    public Func<MulticopterProfile, double>? NeededBy { get; init; }

    /// <summary>The check that shows it. Those that have none of their own are counted together.</summary>
    public Check Check { get; init; } = Check.Parameters;

    /// <summary>Firmware that lacks it also lacks the behaviour that it governs.</summary>
    public bool IsOptional { get; init; }

    /// <summary>It also matters with a pilot at the sticks and no plan.</summary>
    public bool GuardsPilot { get; init; }

    /// <summary>PX4 keeps single precision, so a figure must pass once it is stored there. Null without a profile that it needs.</summary>
    public double? LeastFor(MulticopterProfile? profile)
    {
        if (NeededBy is null)
        {
            return Least;
        }

        return profile is null ? null : (float)NeededBy(profile);
    }

    public double? FitFor(MulticopterProfile? profile) => NeededBy is null ? Fit : LeastFor(profile);

    public CheckResult Judge(double? value, MulticopterProfile? profile)
    {
        CheckResult result = CheckResult.Within(Check, value, LeastFor(profile), Most);
        return value is { } known && Except.AsSpan().Contains(known) ? result with { State = CheckState.Fail } : result;
    }
}
