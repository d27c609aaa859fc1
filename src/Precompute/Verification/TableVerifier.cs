using SafePath.Core.Tracking;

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
        var table = (MulticopterTable)stored;
        OneStepResult oneStep = OneStepCheck.Run(table.Law, cancellation);
        AttackResult attacks = AttackFlights.Run(table, cancellation);
        string?[] failures = [.. CheckClaims(table.Law), oneStep.Failure, attacks.Failure];
        return new VerificationResult(
            table.BoundM, attacks.WorstErrorM, oneStep.States, oneStep.ClearanceM, attacks.FlownS, [.. failures.OfType<string>()]);
    }

    /// <summary>What must be true for staying in the set to mean staying within the bound.</summary>
    private static IEnumerable<string> CheckClaims(TrackingLaw law)
    {
        double levelM = law.Settings.LevelM;
        if (law.LimitMps2 > law.Budget.ControlMps2 + 1e-9)
        {
            yield return $"The law uses {law.LimitMps2:0.00} m/s², and the tilt limit leaves it {law.Budget.ControlMps2:0.00}.";
        }

        if (!(law.Grid.ValueM(default) <= levelM))
        {
            yield return "The set does not contain zero error.";
        }

        // A value is never below its own position error, so the level bounds that error throughout the set.
        double impliedM = law.Budget.BoundM(levelM, law.LimitMps2);
        if (impliedM > law.Settings.BoundM)
        {
            yield return $"The table claims {law.Settings.BoundM:0.000} m, and its set allows {impliedM:0.000} m.";
        }
    }
}
