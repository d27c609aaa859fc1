using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>The model's equations for one axis, integrated by Runge-Kutta and so independent of the law's own closed forms.</summary>
internal readonly struct AxisPlant(MulticopterProfile profile)
{
    private const double LongestStepS = 0.005;

    private readonly double _dragPerS = profile.DragPerS;
    private readonly double _perLag = 1 / profile.LagS;

    public ErrorState Advance(ErrorState state, double commandMps2, double pushMps2, double slipMps, double durationS)
    {
        int steps = (int)Math.Ceiling(durationS / LongestStepS);
        double h = durationS / steps;
        for (int step = 0; step < steps; step++)
        {
            ErrorState k1 = Rate(state, commandMps2, pushMps2, slipMps);
            ErrorState k2 = Rate(Add(state, h / 2, k1), commandMps2, pushMps2, slipMps);
            ErrorState k3 = Rate(Add(state, h / 2, k2), commandMps2, pushMps2, slipMps);
            ErrorState k4 = Rate(Add(state, h, k3), commandMps2, pushMps2, slipMps);
            state = Add(Add(Add(Add(state, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
        }

        return state;
    }

    public static ErrorState Add(in ErrorState a, double factor, in ErrorState b) =>
        new(a.PositionM + (factor * b.PositionM), a.VelocityMps + (factor * b.VelocityMps), a.AccelMps2 + (factor * b.AccelMps2));

    private ErrorState Rate(in ErrorState state, double commandMps2, double pushMps2, double slipMps) => new(
        state.VelocityMps + slipMps,
        state.AccelMps2 - (_dragPerS * state.VelocityMps) + pushMps2,
        (commandMps2 - state.AccelMps2) * _perLag);
}
