using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Bounds;

/// <summary>A table that has passed verification, and what verification saw.</summary>
public sealed record VerifiedTable(TrackingTable Table, VerificationResult Verification);

/// <summary>Finds the smallest tracking error bound that verification accepts.</summary>
public static class ErrorBound
{
    /// <summary>With less to spare the set is many metres wide and takes minutes to settle.</summary>
    private const double LargestPushShare = 0.9;

    /// <summary>
    /// Verification samples the set, and the first level to scrape through is the one most likely to fail between the samples.
    /// So the worst step must end at least this share of the level inside the set.
    /// </summary>
    private const double LeastClearanceShare = 2e-4;

    /// <summary>WENO5 gives the tighter set. ENO2 gives the smoother one, which slow vehicles and short steps need.</summary>
    private static readonly GameSettings[] Attempts =
    [
        new(Scheme.Weno5, Caution: 1, PositionNodes: 64, VelocityNodes: 97, AccelNodes: 33),
        new(Scheme.Eno2, Caution: 1.5, PositionNodes: 96, VelocityNodes: 129, AccelNodes: 49),
        new(Scheme.Eno2, Caution: 3, PositionNodes: 96, VelocityNodes: 129, AccelNodes: 49),
    ];

    /// <exception cref="RefusalException">No bound exists, or none could be verified.</exception>
    public static VerifiedTable Compute(
        VehicleProfile assumed, Action<string>? progress = null, CancellationToken cancellation = default)
    {
        var profile = (MulticopterProfile)assumed;
        var budget = new ErrorBudget(profile);
        RequireAuthority(budget);
        string failure = "Every set tried left too little room.";
        foreach (GameSettings attempt in Attempts)
        {
            progress?.Invoke(attempt == Attempts[0] ? "Solving the tracking game" : "Solving it again, more finely and with more room");
            var (value, settledLevelM) = new TrackingGame(budget, attempt, cancellation).Solve();
            progress?.Invoke("Verifying the law");
            if (SmallestVerified(budget, value, settledLevelM, ref failure, cancellation) is { } verified)
            {
                return verified;
            }
        }

        throw new RefusalException($"No bound could be verified. {failure} Lower windMps, or the plan's speed and acceleration.");
    }

    private static VerifiedTable? SmallestVerified(
        ErrorBudget budget, GridFunction value, double settledLevelM, ref string failure, CancellationToken cancellation)
    {
        ValueGrid grid = TableBuilder.Quantise(value);
        double leastM = value.Min();
        value.RequireClearOfEdge(settledLevelM);
        for (double levelM = settledLevelM + (0.01 * leastM);
            levelM < TrackingGame.LargestLevelShare * leastM && value.EdgeTouchedBy(levelM) is null;
            levelM += 0.01 * leastM)
        {
            cancellation.ThrowIfCancellationRequested();
            LawSettings settings = TableBuilder.Settings(budget, grid, levelM);
            OneStepResult screened = OneStepCheck.Screen(new TrackingLaw(budget, settings, grid));
            if (screened.ClearanceM < LeastClearanceShare * levelM)
            {
                failure = screened.Failure ?? failure;
                continue;
            }

            var table = MulticopterTable.Create(budget.Profile, settings with { BoundM = Claim(budget.Profile, settings.BoundM) }, grid);
            VerificationResult verification = TableVerifier.Verify(table, cancellation);
            if (verification.Passed && verification.ClearanceM >= LeastClearanceShare * levelM)
            {
                return new VerifiedTable(table, verification);
            }

            failure = verification.Passed ? failure : verification.Failures[0];
        }

        return null;
    }

    private static double Claim(MulticopterProfile profile, double smallestM) => profile.ErrorBoundM < smallestM
        ? throw new RefusalException(
            $"The errorBoundM of {profile.ErrorBoundM} m cannot be shown: this profile needs about {smallestM:0.00} m. " +
            "Raise it or leave it out.")
        : profile.ErrorBoundM ?? smallestM;

    private static void RequireAuthority(ErrorBudget budget)
    {
        if (budget.PushMps2 <= LargestPushShare * budget.ControlMps2)
        {
            return;
        }

        MulticopterProfile profile = budget.Profile;
        string verdict = budget.PushMps2 >= budget.ControlMps2
            ? "No bound exists"
            : $"No useful bound exists (the disturbance may take {LargestPushShare:0%} of feedback)";
        double windLimitMps = profile.WindMps - ((budget.PushMps2 - (LargestPushShare * budget.ControlMps2)) / profile.DragPerS);
        string remedy = windLimitMps >= 0.1
            ? $"Lower windMps to {Math.Floor(10 * windLimitMps) / 10} or less, lower"
            : "Lower modelErrorMps2 or";
        throw new RefusalException(
            $"{verdict}: wind of {profile.WindMps} m/s and model error push with up to {budget.PushMps2:0.00} m/s², " +
            $"and a tilt of {profile.MaxTiltDeg}° leaves feedback {Math.Max(0, budget.ControlMps2):0.00} m/s² " +
            "on each axis after the plan's share. " +
            $"{remedy} the plan's speed and acceleration, or raise maxTiltDeg.");
    }
}
