using SafePath.Checking.Tables;
using SafePath.Core;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Precompute.Bounds.Multicopters;
using SafePath.Precompute.Bounds.Unicycles;
using SafePath.Precompute.Verification;

namespace SafePath.Precompute.Bounds;

/// <summary>A table that has passed verification, and what verification saw.</summary>
public sealed record VerifiedTable(TrackingTable Table, VerificationResult Verification);

/// <summary>Finds the smallest tracking error bound that verification accepts.</summary>
public static class ErrorBound
{
    /// <exception cref="RefusalException">No bound exists, or none could be verified.</exception>
    public static VerifiedTable Compute(
        VehicleProfile assumed, Action<string>? progress = null, CancellationToken cancellation = default)
    {
        BoundSearch search = assumed is UnicycleProfile unicycle
            ? UnicycleBound.Search(unicycle, cancellation)
            : MulticopterBound.Search((MulticopterProfile)assumed, cancellation);
        string failure = "Every set tried left too little room.";
        foreach (var (attempt, solve) in search.Attempts.Index())
        {
            progress?.Invoke(attempt == 0 ? "Solving the tracking game" : "Solving it again, more finely and with more room");
            SolvedGame game = solve();
            progress?.Invoke("Verifying the law");
            if (SmallestVerified(game, assumed.ErrorBoundM, ref failure, cancellation) is { } verified)
            {
                return verified;
            }
        }

        throw new RefusalException($"No bound could be verified. {failure} {search.Remedy}");
    }

    private static VerifiedTable? SmallestVerified(SolvedGame game, double? askedM, ref string failure, CancellationToken cancellation)
    {
        for (double levelM = game.SettledLevelM + game.RiseM;
            levelM < game.LargestLevelM && game.Value.EdgeTouchedBy(levelM) is null;
            levelM += game.RiseM)
        {
            Candidate candidate = game.AtLevel(levelM);
            RequireAgreement(candidate);
            OneStepResult screened = OneStepCheck.Screen(candidate.Step, candidate.LeastClearanceM, cancellation);
            if (screened.Failure is not null || screened.ClearanceM < candidate.LeastClearanceM)
            {
                failure = screened.Failure ?? failure;
                continue;
            }

            TrackingTable table = candidate.Table(Math.Max(askedM ?? 0, candidate.BoundM));
            VerificationResult verification = TableVerifier.Verify(table, cancellation);
            if (verification.Passed && verification.ClearanceM >= candidate.LeastClearanceM)
            {
                return askedM < candidate.BoundM
                    ? throw new RefusalException(
                        $"The errorBoundM of {askedM} m cannot be shown: this profile needs {Figures.Text(candidate.BoundM)} m. " +
                        "Raise it or leave it out.")
                    : new VerifiedTable(table, verification);
            }

            failure = verification.Passed ? failure : verification.Failures[0];
        }

        return null;
    }

    /// <summary>No other level or grid would mend a disagreement, and trying them all takes minutes.</summary>
    private static void RequireAgreement(Candidate candidate)
    {
        if (candidate.Step.ImpliedBoundM > IStepModel.Rounding * candidate.BoundM)
        {
            throw new RefusalException(
                $"No bound could be verified. The solver gives its set a bound of {Figures.Text(candidate.BoundM)} m, and verification " +
                $"derives {Figures.Text(candidate.Step.ImpliedBoundM)} m for it. The two should agree, so this is a fault in SafePath.");
        }
    }
}
