using SafePath.Core;
using SafePath.Core.Plans;
using SafePath.Precompute.Checking;

namespace SafePath.Ground.Fleet;

/// <summary>The check that plans must pass before anything is done with them.</summary>
internal static class PlanClearance
{
    /// <param name="toSign">The vehicle trusts whatever is signed, so the tables are then verified too.</param>
    /// <param name="folder">Named in the refusal.</param>
    public static void Require(FleetPlan fleet, bool toSign, string? folder, CancellationToken cancellation)
    {
        CheckResult result = toSign ? PlanChecker.CheckWithTables(fleet, cancellation) : PlanChecker.Check(fleet, cancellation);
        if (!result.Passed)
        {
            string subject = folder is null ? "The plans" : $"{folder}: the plans";
            throw new RefusalException($"{subject} fail the check.\n{string.Join('\n', result.Violations)}");
        }
    }
}
