namespace SafePath.Core.Tracking;

/// <summary>Remembers the feedback that is under way, and so predicts both axes' errors one delay ahead.</summary>
internal sealed class ErrorPredictor(ErrorBudget budget)
{
    private readonly Queue<(double ActsFromS, double EastMps2, double NorthMps2)> _underWay =
        new((int)(budget.Profile.DelayS / budget.MinStepS) + 3);

    private (double ActsFromS, double EastMps2, double NorthMps2) _acting;
    private double _eastAccelMps2;
    private double _northAccelMps2;

    /// <summary>The acceleration that feedback was causing at the time of the last prediction.</summary>
    public Frames.Enu ActingMps2 { get; private set; }

    public void Record(double timeS, double eastMps2, double northMps2) =>
        _underWay.Enqueue((timeS + budget.Profile.DelayS, eastMps2, northMps2));

    public (ErrorState East, ErrorState North) Predict(double timeS, Frames.Enu errorM, Frames.Enu errorMps)
    {
        while (_underWay.TryPeek(out var next) && next.ActsFromS <= timeS)
        {
            (_eastAccelMps2, _northAccelMps2) = AccelAt(next.ActsFromS);
            _acting = _underWay.Dequeue();
        }

        var (eastAccel, northAccel) = AccelAt(timeS);
        ActingMps2 = new Frames.Enu(eastAccel, northAccel);
        var east = new ErrorState(errorM.East, errorMps.East, eastAccel);
        var north = new ErrorState(errorM.North, errorMps.North, northAccel);
        var held = _acting with { ActsFromS = timeS };
        foreach (var next in _underWay)
        {
            Hold(next.ActsFromS);
            held = next;
        }

        Hold(timeS + budget.Profile.DelayS);
        return (east, north);

        void Hold(double untilS)
        {
            ErrorStep step = budget.Step(untilS - held.ActsFromS);
            (east, north) = (step.Apply(east, held.EastMps2), step.Apply(north, held.NorthMps2));
        }
    }

    private (double EastMps2, double NorthMps2) AccelAt(double timeS)
    {
        // Before the first command nothing acts, and the plan time may be negative.
        double kept = Math.Exp(-Math.Max(0, timeS - _acting.ActsFromS) / budget.Profile.LagS);
        return (
            _acting.EastMps2 + (kept * (_eastAccelMps2 - _acting.EastMps2)),
            _acting.NorthMps2 + (kept * (_northAccelMps2 - _acting.NorthMps2)));
    }
}
