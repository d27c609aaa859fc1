using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;
using SafePath.Precompute.Models;

namespace SafePath.Precompute.Bounds.Multicopters;

/// <summary>Turns the solver's value into what is stored: quantised values, and the law for a chosen level.</summary>
internal static class TableBuilder
{
    private const int CountsToLeastValue = 16384;

    private const double CapShare = 1.75;

    /// <summary>Long enough to smooth the estimator's corrections, short enough to follow them.</summary>
    public const double ObserverS = 0.4;

    public static ValueGrid Quantise(GridFunction value)
    {
        Axis position = value.Grid[MulticopterError.Position];
        Axis velocity = value.Grid[MulticopterError.Velocity];
        Axis accel = value.Grid[MulticopterError.Accel];
        double metresPerCount = (double)value.Min() / CountsToLeastValue;
        ushort[] counts = new ushort[value.Grid.NodeCount];
        for (int node = 0; node < counts.Length; node++)
        {
            counts[node] = GameValue.Count(
                value.Values[node], value.Values[counts.Length - 1 - node], metresPerCount, CapShare * CountsToLeastValue);
        }

        return new ValueGrid(
            new ErrorState(position.Max, velocity.Max, accel.Max), (position.Nodes, velocity.Nodes, accel.Nodes), metresPerCount, counts);
    }

    public static LawSettings Settings(ErrorBudget budget, ValueGrid grid, double levelM)
    {
        // The smooth law's poles: a damped pair as fast as lag, delay and authority allow, and one at twice that.
        var profile = budget.Profile;
        double controlMps2 = grid.Extent.AccelMps2;
        double omega = Math.Min(0.8 / (profile.LagS + profile.DelayS), Math.Sqrt(1.5 * controlMps2 / levelM));
        double third = Math.Max(2 * omega, 1 / profile.LagS), pair = 2 * 0.75 * omega;
        double accelGain = Math.Max(0, (profile.LagS * (third + pair - profile.DragPerS)) - 1);
        double leastM = CountsToLeastValue * grid.MetresPerCount;
        return new LawSettings(
            BoundM: Math.Ceiling(1000 * budget.BoundM(levelM, controlMps2)) / 1000,
            LevelM: levelM,
            SmoothLevelM: leastM + (0.4 * (levelM - leastM)),
            PositionGainPerS2: profile.LagS * third * omega * omega,
            VelocityGainPerS: Math.Max(0.1, (profile.LagS * ((omega * omega) + (third * pair))) - (profile.DragPerS * (1 + accelGain))),
            AccelGain: accelGain,
            ObserverS: ObserverS);
    }
}
