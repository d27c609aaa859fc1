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

    /// <summary>With a profile, this takes the place of the least value and of the fit one.</summary>
    public Func<MulticopterProfile, double>? NeededBy { get; init; }

    /// <summary>With a profile, this takes the place of the greatest value and of the fit one.</summary>
    public Func<MulticopterProfile, double>? AllowedBy { get; init; }

    /// <summary>Without a profile it is not judged.</summary>
    public bool NeedsProfile { get; init; }

    /// <summary>The check that shows it. Those that have none of their own are counted together.</summary>
    public Check Check { get; init; } = Check.Parameters;

    /// <summary>Firmware that lacks it also lacks the behaviour that it governs.</summary>
    public bool IsOptional { get; init; }

    /// <summary>It also matters with a pilot at the sticks and no plan.</summary>
    public bool GuardsPilot { get; init; }

    public double FitFor(MulticopterProfile? profile) => Figure(NeededBy ?? AllowedBy, profile) ?? Fit;

    public CheckResult Judge(double? value, MulticopterProfile? profile)
    {
        double? least = NeedsProfile && profile is null ? null : Figure(NeededBy, profile) ?? Least;
        CheckResult result = CheckResult.Within(Check, value, least, Figure(AllowedBy, profile) ?? Most);
        return value is { } known && Except.AsSpan().Contains(known) ? result with { State = CheckState.Fail } : result;
    }

    /// <summary>PX4 keeps single precision, so a figure must pass once it is stored there.</summary>
    private static double? Figure(Func<MulticopterProfile, double>? of, MulticopterProfile? profile) =>
        of is null || profile is null ? null : (float)of(profile);
}
