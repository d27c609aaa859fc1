using System.Runtime.Intrinsics;
using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Checking.ForwardSets;

/// <summary>Everywhere that one ruling can take a vehicle from one slice of heading, in one decision, under any disturbance.</summary>
/// <param name="FirstTurn">The fewest slices by which the heading can rise.</param>
/// <param name="Moves">The displacements, as a <see cref="Patch"/> for that many slices and for each further one.</param>
internal sealed record Stride(int FirstTurn, Vector512<float>[] Moves)
{
    public Vector512<float> AnyMove { get; } = Moves.Aggregate(Vector512.Max);

    /// <param name="slackCells">Added all round, to cover the rounding of single precision.</param>
    public static Stride Of(
        Ruling ruling, UnicycleProfile profile, Lattice lattice, int heading, bool fromStart, double durationS, double slackCells)
    {
        var (low, high) = ruling.Range(profile.Limits);
        var (first, last) = lattice.Turns(ruling, profile, durationS, fromStart);
        double sliceRad = lattice.AngleStepRad, spreadRad = fromStart ? 0 : sliceRad / 2, errorRad = profile.TurnErrorRadS * durationS;
        double leastRad = (low.TurnRateRadS * durationS) - errorRad, mostRad = (high.TurnRateRadS * durationS) + errorRad;

        // The mean heading is that of the two ends, but for what the turn error can add on the way and take back.
        double meanSpreadRad = ((spreadRad + (sliceRad / 2)) / 2) + (errorRad / 4) + (2 * LawFollower.Rounding * sliceRad);

        // A curved flight ends within half its heading's variance, times its length, of a straight one along the mean heading.
        double bentM = high.SpeedMps * durationS * Math.Pow(Math.Max(-leastRad, mostRad), 2) / 8;
        double roundM = (profile.WindMps * durationS) + bentM;
        var (sinSpread, cosSpread) = Math.SinCos(Math.Min(meanSpreadRad, Math.PI));
        Vector512<float> Move(int turn)
        {
            var (sin, cos) = Math.SinCos(lattice.At(heading, 0, 0).AngleRad + (turn * sliceRad / 2));
            Span<float> reach = stackalloc float[Outline.Sides];
            for (int side = 0; side < reach.Length; side++)
            {
                var (east, north, _) = Outline.Normal(side);
                double along = (east * cos) + (north * sin), across = Math.Abs((east * sin) - (north * cos));
                double share = along >= cosSpread ? 1 : (along * cosSpread) + (across * sinSpread);
                reach[side] = (float)((((share * (share > 0 ? high : low).SpeedMps * durationS) + roundM) / lattice.CellM) + slackCells);
            }

            return Vector512.Create<float>(reach);
        }

        return new Stride(first, [.. Enumerable.Range(first, last - first + 1).Select(Move)]);
    }

    /// <summary>How far a flight can stray from the chord between its two ends, wind apart.</summary>
    public static double SagM(UnicycleProfile profile, double durationS) =>
        profile.Limits.MaxSpeedMps * (profile.Limits.TurnRateRadS + profile.TurnErrorRadS) * durationS * durationS / 8;
}
