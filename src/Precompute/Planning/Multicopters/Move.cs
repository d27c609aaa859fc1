using SafePath.Core.Frames;
using SafePath.Core.Plans;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>The quickest motion along a line from rest: speed up, hold the speed, slow down.</summary>
internal sealed class Move
{
    /// <summary>Limits are used only up to this share, so that rounding of large plan times cannot break them.</summary>
    private const double Share = 1 - 1e-5;

    /// <summary>A shorter hold gets no knot of its own.</summary>
    private const double ShortestHoldS = 1e-6;

    private readonly List<(double TimeS, double AccelMps2)> _knots = [(0, 0)];
    private readonly double _accelMps2;
    private readonly double _jerkMps3;

    /// <param name="endMps">The speed that is left at the end of the distance.</param>
    public Move(double distanceM, double speedMps, double accelMps2, double jerkMps3, double endMps = 0)
    {
        (_accelMps2, _jerkMps3) = (Share * accelMps2, Share * jerkMps3);
        if (distanceM <= 0)
        {
            return;
        }

        double RampsM(double peakMps) => ((peakMps * ChangeS(peakMps)) + ((peakMps + endMps) * ChangeS(peakMps - endMps))) / 2;
        double lowMps = endMps, highMps = Math.Max(endMps, Share * speedMps);
        for (int i = 0; i < 60; i++)
        {
            double middleMps = (lowMps + highMps) / 2;
            (lowMps, highMps) = RampsM(middleMps) <= distanceM ? (middleMps, highMps) : (lowMps, middleMps);
        }

        Change(lowMps);
        Hold((distanceM - RampsM(lowMps)) / lowMps);
        Change(endMps - lowMps);
    }

    public double DurationS { get; private set; }

    /// <summary>The knots that follow the one at <paramref name="startS"/>, which has no acceleration.</summary>
    public IEnumerable<Knot> Knots(double startS, Enu direction) =>
        _knots.Skip(1).Select(knot => new Knot(startS + knot.TimeS, knot.AccelMps2 * direction));

    private double PeakMps2(double changeMps) => Math.Min(_accelMps2, Math.Sqrt(changeMps * _jerkMps3));

    private double ChangeS(double changeMps) => changeMps > 0 ? (changeMps / PeakMps2(changeMps)) + (PeakMps2(changeMps) / _jerkMps3) : 0;

    private void Change(double changeMps)
    {
        double peakMps2 = PeakMps2(Math.Abs(changeMps)), rampS = peakMps2 / _jerkMps3;
        if (rampS >= ShortestHoldS)
        {
            _knots.Add((DurationS += rampS, Math.CopySign(peakMps2, changeMps)));
            Hold(ChangeS(Math.Abs(changeMps)) - (2 * rampS));
            _knots.Add((DurationS += rampS, 0));
        }
    }

    private void Hold(double durationS)
    {
        if (durationS >= ShortestHoldS)
        {
            _knots.Add((DurationS += durationS, _knots[^1].AccelMps2));
        }
    }
}
