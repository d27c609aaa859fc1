using SafePath.Core.Frames;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>A timed path to above a spot. It says when, and on which side, to pass each obstacle; it has corners.</summary>
internal sealed class Guide
{
    private readonly List<double> _timesS = [];
    private readonly List<Enu> _pointsM = [];

    public double FromS => _timesS[0];

    public double UntilS => _timesS[^1];

    public bool Slopes => _pointsM.Exists(pointM => pointM.Up != _pointsM[0].Up);

    /// <param name="timeS">No earlier than the last.</param>
    public void Add(double timeS, Enu pointM)
    {
        _timesS.Add(timeS);
        _pointsM.Add(pointM);
    }

    /// <param name="share">Of the whole duration, from 0 to 1.</param>
    public Enu At(double share)
    {
        if (share is <= 0 or >= 1)
        {
            return share <= 0 ? _pointsM[0] : _pointsM[^1];
        }

        double timeS = double.Lerp(FromS, UntilS, share);
        int found = _timesS.BinarySearch(timeS);
        if (found >= 0)
        {
            return _pointsM[found];
        }

        int next = Math.Clamp(~found, 1, _timesS.Count - 1);
        double along = (timeS - _timesS[next - 1]) / (_timesS[next] - _timesS[next - 1]);
        return _pointsM[next - 1] + (along * (_pointsM[next] - _pointsM[next - 1]));
    }
}
