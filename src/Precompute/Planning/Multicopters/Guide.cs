using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>A timed path down the value function. It says when, and on which side, to pass each obstacle; it has corners.</summary>
internal sealed class Guide
{
    private const int Directions = 32;

    /// <summary>Deeper in the set than this, one place is as safe as another, and the nearest to the goal is best.</summary>
    private const double SafeValue = -SetShapes.Deepest / 2;

    /// <summary>The grid's front can run a little fast. A path that has fallen behind it may catch up.</summary>
    private const double CatchUp = 1.3;

    private readonly List<double> _timesS = [];
    private readonly List<Enu> _pointsM = [];

    private Guide()
    {
    }

    public double FromS => _timesS[0];

    public double UntilS => _timesS[^1];

    public Enu SpotM => _pointsM[^1];

    /// <summary>A point, and two rings around it.</summary>
    public static IEnumerable<Enu> Around(Enu centreM, double radiusM) => Enumerable.Range(0, 2 * Directions)
        .Select(i => (Turn: Math.SinCos(Math.Tau * i / Directions), RadiusM: i < Directions ? radiusM : radiusM / 2))
        .Select(ray => centreM + (ray.RadiusM * new Enu(ray.Turn.Cos, ray.Turn.Sin)))
        .Prepend(centreM);

    /// <summary>Follows the optimal control from the pad, at the set's earliest slice. Null if that does not lead to a spot.</summary>
    public static Guide? Trace(ReachableSet set, Flyer flyer, Enu nearestSpotM)
    {
        // On the grid the path may be a cell or two short when the last spot closes, so it ends where it came nearest.
        int first = set.Slices - 1;
        List<Enu> pathM = [];
        (double Cells, int Steps, Enu SpotM) end = (SetShapes.NearCells + SetShapes.Deepest, 0, default);
        for (int slice = first; slice >= 0 && end.Cells > SetShapes.NearCells; slice--)
        {
            pathM.Add(slice == first ? set.Entry(slice) ?? flyer.PadM : Step(set, slice, pathM[^1], nearestSpotM));
            foreach (Enu spotM in set.OpenSpotsM(slice))
            {
                double cells = (spotM - pathM[^1]).Length / set.Options.CellM;
                end = cells < end.Cells ? (cells, pathM.Count, spotM) : end;
            }
        }

        var guide = new Guide();
        double fromS = set.TimeS(first) - set.LeadS, untilS = set.TimeS(first - end.Steps + 1) + set.LeadS;
        guide.Add(fromS, flyer.PadM);
        guide.Add(fromS + (flyer.RampS / 2), flyer.PadM);
        for (int step = 0; step < end.Steps; step++)
        {
            guide.Add(set.TimeS(first - step), pathM[step]);
        }

        guide.Add(untilS - (flyer.RampS / 2), end.SpotM);
        guide.Add(untilS, end.SpotM);
        return end.Steps > 0 ? guide : null;
    }

    /// <param name="share">Of the whole duration, from 0 to 1.</param>
    public Enu At(double share)
    {
        double timeS = double.Lerp(FromS, UntilS, share);
        int found = _timesS.BinarySearch(timeS), next = Math.Clamp(found >= 0 ? found : ~found, 1, _timesS.Count - 1);
        double along = (timeS - _timesS[next - 1]) / (_timesS[next] - _timesS[next - 1]);
        return _pointsM[next - 1] + (along * (_pointsM[next] - _pointsM[next - 1]));
    }

    private static Enu Step(ReachableSet set, int slice, Enu fromM, Enu nearestSpotM)
    {
        (double, double) Cost(Enu pointM) => (Math.Max(SafeValue, set.Value(slice, pointM)), (pointM - nearestSpotM).Length);
        double stepM = ReachableSet.CellsPerSlice * set.Options.CellM;
        Enu nextM = Around(fromM, stepM).MinBy(Cost);
        return set.Value(slice, nextM) <= 0 ? nextM : Around(fromM, CatchUp * stepM).Prepend(nextM).MinBy(Cost);
    }

    private void Add(double timeS, Enu pointM)
    {
        _timesS.Add(timeS);
        _pointsM.Add(pointM);
    }
}
