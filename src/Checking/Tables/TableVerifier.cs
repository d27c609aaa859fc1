using SafePath.Checking.Tables;
using SafePath.Checking.Tables.Multicopters;
using SafePath.Checking.Tables.Unicycles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Verification;

/// <param name="WorstErrorM">The largest horizontal error in any attack flight.</param>
/// <param name="StatesChecked">States of the set from which one step was tested.</param>
/// <param name="ClearanceM">How far below the set's level the worst of those steps ended. Negative if it left the set.</param>
/// <param name="FlownS">The length of all attack flights together.</param>
public sealed record VerificationResult(
    double BoundM, double WorstErrorM, long StatesChecked, double ClearanceM, double FlownS, IReadOnlyList<string> Failures)
{
    public bool Passed => Failures.Count == 0;
}

/// <summary>
/// Attacks a stored table's law. It uses nothing of the solver, derives every limit from the profile, and integrates the vehicle in its
/// own way.
/// </summary>
public static class TableVerifier
{
    public static VerificationResult Verify(TrackingTable stored, CancellationToken cancellation = default)
    {
        var (claims, attacks, oneStep) = stored switch
        {
            UnicycleTable table => (
                TableClaims.Failures(table),
                UnicycleAttacks.Run(table, cancellation),
                OneStepCheck.Run(new UnicycleStep(table.Profile, table.Law), linesPerCell: 2, cancellation)),
            MulticopterTable table => (
                TableClaims.Failures(table),
                AttackFlights.Run(table, cancellation),
                OneStepCheck.Run(new MulticopterStep(table.Profile, table.Law), linesPerCell: 3, cancellation)),
            _ => throw new ArgumentException($"No verification is known for the {stored.Profile.Model} model."),
        };
        string?[] failures = [.. claims, oneStep.Failure, attacks.Failure];
        return new VerificationResult(
            stored.BoundM, attacks.WorstErrorM, oneStep.States, oneStep.ClearanceM, attacks.FlownS, [.. failures.OfType<string>()]);
    }
}
