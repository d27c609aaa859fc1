using SafePath.Checking.Margins;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>One control step of a multicopter, along one direction.</summary>
internal sealed class MulticopterStep : IStepModel
{
    private const int StepLengths = 5;
    private const int Blends = 2;

    private readonly TrackingLaw _law;
    private readonly ErrorState _extent;
    private readonly StepResponse[] _steps;
    private readonly double _linearUpToMps2;

    public MulticopterStep(MulticopterProfile profile, TrackingLaw law)
    {
        var margins = new MulticopterMargins(profile);
        (_law, _extent, ImpliedBoundM) = (law, law.Grid.Extent, margins.BoundM(law.Settings.LevelM));
        _steps =
        [
            .. Enumerable.Range(0, StepLengths).Select(i =>
                new StepResponse(margins, double.Lerp(margins.ShortestStepS, margins.LongestStepS, i / (StepLengths - 1.0)))),
        ];
        SaturationMps2 = law.ControlMps2(new ErrorState(0, 1e30, 0), default, double.PositiveInfinity).Length;

        // The directions are systems of their own only while the command that they make together is not cut short.
        _linearUpToMps2 = IStepModel.Rounding * Math.Min(SaturationMps2, margins.FeedbackMps2) / MulticopterMargins.CornerRatio;
    }

    /// <summary>The most feedback that the law gives, as seen far outside its set.</summary>
    public double SaturationMps2 { get; }

    public (int X, int Y, int Z) Nodes => _law.Grid.Nodes;

    public double LevelM => _law.Settings.LevelM;

    public double ImpliedBoundM { get; }

    public double ValueM(in GridPoint point) => _law.ValueM(StateAt(point));

    public string? Objection(in GridPoint point)
    {
        ErrorState state = StateAt(point);
        if (!(Math.Abs(state.PositionM) <= IStepModel.Rounding * LevelM))
        {
            return "which is beyond the set's level";
        }

        // Every blend of the gains lies between these two.
        double controlMps2 = Math.Max(Math.Abs(_law.ControlMps2(state, firmShare: 0)), Math.Abs(_law.ControlMps2(state, firmShare: 1)));
        return controlMps2 <= _linearUpToMps2 ? null : "at which feedback can meet the tilt limit";
    }

    public double WorstNextM(in GridPoint point)
    {
        ErrorState state = StateAt(point);

        // Another direction may have the higher value, and so make the law firmer than this one alone would.
        double leastShare = _law.FirmShare(_law.ValueM(state)), worstM = 0;
        for (int i = leastShare < 1 ? 0 : Blends; i <= Blends; i++)
        {
            double controlMps2 = _law.ControlMps2(state, double.Lerp(leastShare, 1, (double)i / Blends));
            foreach (StepResponse step in _steps)
            {
                worstM = Math.Max(worstM, step.WorstValueM(_law, state, controlMps2));
            }
        }

        return worstM;
    }

    public string Describe(in GridPoint point)
    {
        var (positionM, velocityMps, accelMps2) = StateAt(point);
        return $"{positionM:0.000} m, {velocityMps:0.000} m/s and {accelMps2:0.000} m/s²";
    }

    private ErrorState StateAt(in GridPoint point) =>
        _law.Settings.Firm.Unskewed(new(point.X * _extent.PositionM, point.Y * _extent.VelocityMps, point.Z * _extent.AccelMps2));
}
