using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning;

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
        double stepM = ReachableSet.CellsPerSlice * set.Options.CellM;
        int slice = set.Slices - 1;
        Enu atM = set.Entry(slice) ?? flyer.PadM;
        var guide = new Guide();
        guide.Add(set.TimeS(slice) - set.LeadS, flyer.PadM);
        guide.Add(set.TimeS(slice) - set.LeadS + (flyer.RampS / 2), flyer.PadM);
        while (true)
        {
            guide.Add(set.TimeS(slice), atM);
            double nearM = (SetShapes.NearCells + (slice == 0 ? SetShapes.Deepest : 0.5)) * set.Options.CellM;
            if (set.OpenSpotsM(slice).Where(spotM => (spotM - atM).Length <= nearM).ToList() is [_, ..] spotsM)
            {
                Enu spotM = spotsM.MinBy(spotM => (spotM - atM).Length);
                guide.Add(set.TimeS(slice) + set.LeadS - (flyer.RampS / 2), spotM);
                guide.Add(set.TimeS(slice) + set.LeadS, spotM);
                return guide;
            }

            if (--slice < 0)
            {
                return null;
            }

            (double, double) Cost(Enu pointM) => (Math.Max(SafeValue, set.Value(slice, pointM)), (pointM - nearestSpotM).Length);
            Enu nextM = Around(atM, stepM).MinBy(Cost);
            atM = set.Value(slice, nextM) <= 0 ? nextM : Around(atM, CatchUp * stepM).Prepend(nextM).MinBy(Cost);
        }
    }

    /// <param name="share">Of the whole duration, from 0 to 1.</param>
    public Enu At(double share)
    {
        double timeS = double.Lerp(FromS, UntilS, share);
        int found = _timesS.BinarySearch(timeS), next = Math.Clamp(found >= 0 ? found : ~found, 1, _timesS.Count - 1);
        return _pointsM[next - 1] + ((timeS - _timesS[next - 1]) / (_timesS[next] - _timesS[next - 1]) * (_pointsM[next] - _pointsM[next - 1]));
    }

    private void Add(double timeS, Enu pointM)
    {
        _timesS.Add(timeS);
        _pointsM.Add(pointM);
    }
}
