using SafePath.Core.Tracking;

namespace SafePath.Precompute.Verification.Multicopters;

/// <summary>One control step of one axis of a multicopter.</summary>
internal sealed class MulticopterStep(TrackingLaw law) : IStepModel
{
    private const int StepLengths = 5;

    private readonly ErrorState _extent = law.Grid.Extent;
    private readonly StepResponse[] _steps =
    [
        .. Enumerable.Range(0, StepLengths).Select(i =>
            new StepResponse(law.Budget, double.Lerp(law.Budget.MinStepS, law.Budget.MaxStepS, i / (StepLengths - 1.0)))),
    ];

    public (int X, int Y, int Z) Nodes => law.Grid.Nodes;

    public double LevelM => law.Settings.LevelM;

    public double ImpliedBoundM => law.Budget.BoundM(LevelM, law.LimitMps2);

    public string? BrokenLimit => law.LimitMps2 > law.Budget.ControlMps2 + 1e-9
        ? $"The law uses {law.LimitMps2:0.00} m/s², and the tilt limit leaves it {law.Budget.ControlMps2:0.00}."
        : null;

    public double ValueM(in GridPoint point) => law.Grid.ValueM(StateAt(point));

    public double WorstNextM(in GridPoint point)
    {
        ErrorState state = StateAt(point);
        double controlMps2 = law.ControlMps2(state), worstM = 0;
        foreach (StepResponse step in _steps)
        {
            worstM = Math.Max(worstM, step.WorstValueM(law.Grid, state, controlMps2));
        }

        return worstM;
    }

    public string Describe(in GridPoint point)
    {
        var (positionM, velocityMps, accelMps2) = StateAt(point);
        return $"{positionM:0.000} m, {velocityMps:0.000} m/s and {accelMps2:0.000} m/s²";
    }

    private ErrorState StateAt(in GridPoint point) =>
        new(point.X * _extent.PositionM, point.Y * _extent.VelocityMps, point.Z * _extent.AccelMps2);
}
