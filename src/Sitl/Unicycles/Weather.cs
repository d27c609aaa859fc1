using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Unicycles;

/// <summary>The kinds of wind that pay the vehicle no heed, at a unicycle's pace, with a turn error that changes when they do.</summary>
internal sealed class Weather(PlannedUnicycle planned, WindKind kind, double windMps, int seed, Noise noise) : IDisturbance
{
    // A wind of unit speed, so that the turn error goes on changing when the speed is set to zero.
    private readonly Wind _wind = new(kind, 1, seed, planned.Plan.DepartS, Pace.DrawS(planned, noise) / Wind.TypicalHoldS);
    private Enu _last;
    private double _turnShare;

    public Push At(in Moment moment)
    {
        Enu air = _wind.At(moment.TimeS, default);
        if (air != _last)
        {
            double drawn = noise.Between(-1.3, 1.3);
            (_last, _turnShare) = (air, kind == WindKind.Gusts ? Math.Clamp(drawn, -1, 1) : Math.CopySign(1, drawn));
        }

        return new Push(windMps * air, _turnShare * planned.Task.Profile.TurnErrorRadS);
    }
}
