namespace SafePath.Core.Tracking;

/// <summary>The exact solution of the undisturbed error dynamics over one duration with the control held.</summary>
internal readonly struct ErrorStep
{
    private readonly double _accelKept;
    private readonly double _velocityPerLagging;
    private readonly double _positionPerLagging;

    public ErrorStep(double durationS, double lagS, double dragPerS)
    {
        // Power series, because the closed forms divide by drag and by 1 / lag − drag, and either may be zero.
        double term = durationS * durationS / 2, dragPower = 1, mixedPower = 1;
        for (int n = 3; Math.Abs(term * mixedPower) > 1e-14; n++)
        {
            PositionPerAccel += term * dragPower;
            _positionPerLagging += term * mixedPower;
            dragPower *= -dragPerS;
            mixedPower = dragPower - (mixedPower / lagS);
            term *= durationS / n;
        }

        VelocityPerAccel = durationS - (dragPerS * PositionPerAccel);
        VelocityKept = 1 - (dragPerS * VelocityPerAccel);
        _velocityPerLagging = VelocityPerAccel - (_positionPerLagging / lagS);
        _accelKept = Math.Exp(-durationS / lagS);
    }

    public double VelocityKept { get; }

    /// <summary>Velocity gained from a unit acceleration; also the distance that a unit velocity covers.</summary>
    public double VelocityPerAccel { get; }

    public double PositionPerAccel { get; }

    public ErrorState Apply(in ErrorState state, double controlMps2)
    {
        double lagging = state.AccelMps2 - controlMps2;
        return new ErrorState(
            state.PositionM + (VelocityPerAccel * state.VelocityMps) + (PositionPerAccel * controlMps2) + (_positionPerLagging * lagging),
            (VelocityKept * state.VelocityMps) + (VelocityPerAccel * controlMps2) + (_velocityPerLagging * lagging),
            controlMps2 + (_accelKept * lagging));
    }
}
