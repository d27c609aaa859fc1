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

/// <summary>Attacks a stored table's law. It uses nothing of the solver, and integrates the vehicle in its own way.</summary>
public static class TableVerifier
{
    public static VerificationResult Verify(TrackingTable stored, CancellationToken cancellation = default)
    {
        var (step, linesPerCell, attacks) = stored switch
        {
            UnicycleTable table => ((IStepModel)new UnicycleStep(table.Law), 2, UnicycleAttacks.Run(table, cancellation)),
            MulticopterTable table => (new MulticopterStep(table.Law), 3, AttackFlights.Run(table, cancellation)),
            _ => throw new ArgumentException($"No verification is known for the {stored.Profile.Model} model."),
        };
        OneStepResult oneStep = OneStepCheck.Run(step, linesPerCell, cancellation);
        string?[] failures = [.. CheckClaims(step, stored.BoundM), oneStep.Failure, attacks.Failure];
        return new VerificationResult(
            stored.BoundM, attacks.WorstErrorM, oneStep.States, oneStep.ClearanceM, attacks.FlownS, [.. failures.OfType<string>()]);
    }

    /// <summary>What must be true for staying in the set to mean staying within the bound.</summary>
    private static IEnumerable<string> CheckClaims(IStepModel step, double boundM)
    {
        if (!(step.ValueM(default) <= step.LevelM))
        {
            yield return "The set does not contain zero error.";
        }

        // A value is never below its own position error, so the level bounds that error throughout the set.
        if (step.ImpliedBoundM > boundM)
        {
            yield return $"The table claims {Figures.Text(boundM)} m, and its set allows {Figures.Text(step.ImpliedBoundM)} m.";
        }
    }
}
