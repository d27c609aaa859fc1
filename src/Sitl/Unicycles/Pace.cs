using SafePath.Core.Plans;
using SafePath.Sitl.BuiltIn;

namespace SafePath.Sitl.Unicycles;

/// <summary>Says when a seeded choice is to be made again, since one flight lasts a second and another five minutes.</summary>
internal sealed class Pace(PlannedUnicycle planned, Noise noise)
{
    private readonly double _holdS = DrawS(planned, noise);
    private double _dueS = double.NegativeInfinity;

    /// <summary>A typical hold: from three control periods to a third of the flight, evenly on a logarithmic scale.</summary>
    public static double DrawS(PlannedUnicycle planned, Noise noise)
    {
        double shortestS = 3 * planned.Task.Profile.ControlPeriodS;
        return shortestS * Math.Pow(Math.Max(1, (planned.Plan.ArriveS - planned.Plan.DepartS) / 3 / shortestS), noise.Between(0, 1));
    }

    /// <summary>True at the first call, and then once after each hold.</summary>
    public bool IsDue(double timeS)
    {
        bool due = timeS >= _dueS;
        _dueS = due ? timeS + (_holdS * noise.Between(0.3, 1.7)) : _dueS;
        return due;
    }
}
