using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>One control step of a multicopter, along one direction.</summary>
internal sealed class MulticopterStep(TrackingLaw law) : IStepModel
{
    private const int StepLengths = 5;
    private const int Blends = 2;

    private readonly ErrorState _extent = law.Grid.Extent;
    private readonly StepResponse[] _steps =
    [
        .. Enumerable.Range(0, StepLengths).Select(i =>
            new StepResponse(law.Budget, double.Lerp(law.Budget.MinStepS, law.Budget.MaxStepS, i / (StepLengths - 1.0)))),
    ];

    public (int X, int Y, int Z) Nodes => law.Grid.Nodes;

    public double LevelM => law.Settings.LevelM;

    public double ImpliedBoundM => law.Budget.BoundM(LevelM);

    public double ValueM(in GridPoint point) => law.ValueM(StateAt(point));

    public double WorstNextM(in GridPoint point)
    {
        ErrorState state = StateAt(point);

        // Another direction may have the higher value, and so make the law firmer than this one alone would.
        double leastShare = law.FirmShare(law.ValueM(state)), worstM = 0;
        for (int i = leastShare < 1 ? 0 : Blends; i <= Blends; i++)
        {
            double controlMps2 = law.ControlMps2(state, double.Lerp(leastShare, 1, (double)i / Blends));
            foreach (StepResponse step in _steps)
            {
                worstM = Math.Max(worstM, step.WorstValueM(law, state, controlMps2));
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
        law.Settings.Firm.Unskewed(new(point.X * _extent.PositionM, point.Y * _extent.VelocityMps, point.Z * _extent.AccelMps2));
}
