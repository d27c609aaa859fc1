using SafePath.Checking.Tables;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Bounds;

/// <summary>What a model offers to <see cref="ErrorBound"/>.</summary>
/// <param name="Attempts">Ways to solve the game, each tried if those before it gave no verified table.</param>
/// <param name="Remedy">What to change if none does.</param>
internal sealed record BoundSearch(IReadOnlyList<Func<SolvedGame>> Attempts, string Remedy);

/// <param name="SettledLevelM">The lowest level whose set had stopped changing.</param>
/// <param name="LargestLevelM">The highest level that the grid was placed for.</param>
/// <param name="RiseM">The step from each level that is tried to the next.</param>
/// <param name="AtLevel">The law that keeps the error within a level.</param>
internal sealed record SolvedGame(
    GridFunction Value, double SettledLevelM, double LargestLevelM, double RiseM, Func<double, Candidate> AtLevel);

/// <summary>A law that is yet to be verified.</summary>
/// <param name="BoundM">The smallest bound that its set allows.</param>
/// <param name="LeastClearanceM">
/// Verification samples the set, and the first level to scrape through is the one most likely to fail between the samples.
/// So the worst step must end at least this far below the level.
/// </param>
/// <param name="Table">Stores it, with a claim of that bound or a larger one.</param>
internal sealed record Candidate(IStepModel Step, double BoundM, double LeastClearanceM, Func<double, TrackingTable> Table);
