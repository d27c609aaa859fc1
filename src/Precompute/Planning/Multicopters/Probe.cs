using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>One instant at which a spline is held against the obstacles, and the few of them that are near it then.</summary>
/// <param name="first">The first of the four points that the position is a blend of.</param>
/// <param name="clearanceM">How far it should be from every barrier.</param>
internal sealed class Probe(int first, double[] weights, double clearanceM, Disc[] discs)
{
    private Enu _listedAtM = new(double.PositiveInfinity, 0);
    private Barrier[] _near = [];

    public int First { get; } = first;

    public double[] Weights { get; } = weights;

    public double ClearanceM { get; } = clearanceM;

    public Disc[] Discs { get; } = discs;

    /// <summary>Includes every barrier within <see cref="ClearanceM"/>. The list is kept until the position has moved that far.</summary>
    public Barrier[] Near(Enu atM, IReadOnlyList<Barrier> barriers)
    {
        if ((atM - _listedAtM).Length > ClearanceM)
        {
            (_listedAtM, _near) = (atM, Within(2 * ClearanceM, atM, barriers));
        }

        return _near;
    }

    private static Barrier[] Within(double distanceM, Enu atM, IReadOnlyList<Barrier> barriers) =>
        [.. barriers.Where(barrier => barrier.ClearanceM(atM, distanceM) <= distanceM)];
}
