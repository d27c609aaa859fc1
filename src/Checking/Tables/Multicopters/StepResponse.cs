using SafePath.Checking.Margins;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>Where the predicted error can be after one step of a given length.</summary>
internal sealed class StepResponse
{
    private readonly ErrorState _perVelocity;
    private readonly ErrorState _perAccel;
    private readonly ErrorState _perControl;
    private readonly ErrorState[] _disturbances;

    public StepResponse(MulticopterMargins margins, double stepS)
    {
        var plant = new AxisPlant(margins.Profile);
        _perVelocity = plant.Advance(new ErrorState(0, 1, 0), 0, 0, 0, stepS);
        _perAccel = plant.Advance(new ErrorState(0, 0, 1), 0, 0, 0, stepS);
        _perControl = plant.Advance(default, 1, 0, 0, stepS);

        // What a disturbance can do in a step is a convex region, and its rim is reached by a full push that reverses once.
        // The prediction then carries the effect one delay on.
        ErrorState Effect(double sign, double reverseAt, double slipSign)
        {
            double pushMps2 = sign * margins.DisturbanceMps2, slipMps = slipSign * margins.Profile.PositionRateErrorMps;
            ErrorState state = plant.Advance(default, 0, pushMps2, slipMps, reverseAt * stepS);
            state = plant.Advance(state, 0, -pushMps2, slipMps, (1 - reverseAt) * stepS);
            return plant.Advance(state, 0, 0, 0, margins.Profile.DelayS);
        }

        _disturbances =
        [
            default, Effect(1, 1, 0), Effect(-1, 1, 0),
            .. from sign in (double[])[-1, 1] from reverseAt in (double[])[0, 0.25, 0.5, 0.75, 1] select Effect(sign, reverseAt, sign),
        ];
    }

    public double WorstValueM(TrackingLaw law, in ErrorState state, double controlMps2)
    {
        ErrorState calm = AxisPlant.Add(new ErrorState(state.PositionM, 0, 0), state.VelocityMps, _perVelocity);
        calm = AxisPlant.Add(AxisPlant.Add(calm, state.AccelMps2, _perAccel), controlMps2, _perControl);
        double worstM = 0;
        foreach (ErrorState disturbance in _disturbances)
        {
            worstM = Math.Max(worstM, law.ValueM(AxisPlant.Add(calm, 1, disturbance)));
        }

        return worstM;
    }
}
