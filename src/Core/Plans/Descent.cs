namespace SafePath.Core.Plans;

/// <summary>
/// A stop's height. It turns to its top sink rate, keeps that, slows for a gate, may wait there, and goes on at the touchdown rate.
/// Times count from its beginning, and rates are positive downwards.
/// </summary>
internal readonly struct Descent
{
    private const int Halvings = 50;

    private readonly double _startM, _startMps, _accelMps2, _topMps, _topS, _gateMps, _waitS, _touchdownMps;

    private Descent(in Start start, double gateMps, double waitS)
    {
        (_startM, _startMps, _accelMps2, _touchdownMps) = (start.HeightM, start.SinkMps, start.AccelMps2, start.TouchdownMps);
        (_gateMps, _waitS) = (gateMps, waitS);

        // The square of the rate at which speeding up would meet slowing down.
        double meeting = (_accelMps2 * (start.HeightM - start.GateM)) + (((_startMps * _startMps) + (gateMps * gateMps)) / 2);
        _topMps = Math.Max(Math.Min(Math.Sqrt(Math.Max(0, meeting)), start.FastestMps), Math.Max(_startMps, gateMps));
        _topS = _topMps > 0 ? Math.Max(0, meeting - (_topMps * _topMps)) / (_accelMps2 * _topMps) : 0;
    }

    /// <summary>When it leaves the gate, if it was made by <see cref="NotBefore"/>.</summary>
    public double GateS => (((2 * _topMps) - _startMps - _gateMps) / _accelMps2) + _topS + _waitS;

    /// <summary>Passes the gate at the touchdown rate, or as near to that as it can.</summary>
    public static Descent Quickest(in Start start) => new(start, start.TouchdownMps, 0);

    /// <summary>The quickest that stays at or above the gate until a time. It must be able to halt there.</summary>
    public static Descent NotBefore(in Start start, double timeS)
    {
        double fallen = (start.SinkMps * start.SinkMps) + (2 * start.AccelMps2 * (start.HeightM - start.GateM));
        double slowMps = 0, fastMps = Math.Min(start.TouchdownMps, Math.Sqrt(fallen));
        if (new Descent(start, fastMps, 0) is var direct && direct.GateS >= timeS)
        {
            return direct;
        }

        if (timeS - new Descent(start, 0, 0).GateS is var waitS and >= 0)
        {
            return new Descent(start, 0, waitS);
        }

        for (int i = 0; i < Halvings; i++)
        {
            double middleMps = (slowMps + fastMps) / 2;
            (slowMps, fastMps) = new Descent(start, middleMps, 0).GateS >= timeS ? (middleMps, fastMps) : (slowMps, middleMps);
        }

        return new Descent(start, slowMps, 0);
    }

    /// <summary>Upwards, as a plan has them. The height goes on below the ground.</summary>
    public (double HeightM, double ClimbMps, double AccelMps2) At(double elapsedS)
    {
        ReadOnlySpan<(double DurationS, double DownMps2)> legs =
        [
            ((_topMps - _startMps) / _accelMps2, _accelMps2),
            (_topS, 0),
            ((_topMps - _gateMps) / _accelMps2, -_accelMps2),
            (_waitS, 0),
            ((_touchdownMps - _gateMps) / _accelMps2, _accelMps2),
        ];
        double heightM = _startM, sinkMps = _startMps;
        foreach (var (durationS, downMps2) in legs)
        {
            double spentS = Math.Min(elapsedS, durationS);
            heightM -= spentS * (sinkMps + (spentS * downMps2 / 2));
            sinkMps += spentS * downMps2;
            if (elapsedS < durationS)
            {
                return (heightM, -sinkMps, -downMps2);
            }

            elapsedS -= durationS;
        }

        return (heightM - (elapsedS * sinkMps), -sinkMps, 0);
    }

    /// <summary>When it has sunk to a height of zero or more, or else is at its highest.</summary>
    public double SunkS(double heightM)
    {
        double earlyS = Math.Max(0, -_startMps) / _accelMps2;
        double lateS = GateS + ((_touchdownMps - _gateMps) / _accelMps2);
        lateS += Math.Max(0, At(lateS).HeightM) / _touchdownMps;
        for (int i = 0; i < Halvings; i++)
        {
            double middleS = (earlyS + lateS) / 2;
            (earlyS, lateS) = At(middleS).HeightM > heightM ? (middleS, lateS) : (earlyS, middleS);
        }

        return earlyS;
    }

    internal readonly record struct Start(
        double HeightM, double SinkMps, double GateM, double AccelMps2, double FastestMps, double TouchdownMps);
}
