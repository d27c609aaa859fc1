using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>Chooses the disturbance in an attack flight, as vectors whose lengths are shares of the limits.</summary>
internal sealed class Adversary(Tactic tactic, TrackingLaw law, MulticopterMargins margins, Random random)
{
    private readonly ErrorState _pushed = Effect(margins, margins.DisturbanceMps2, 0);
    private readonly ErrorState _slipped = Effect(margins, 0, margins.Profile.PositionRateErrorMps);
    private readonly double _longestHoldS = (margins.Profile.LagS + margins.Profile.DelayS) * (0.3 + (12 * random.NextDouble()));

    /// <summary>Half the flights reverse along one line, and the others swing round, which a law for each axis would not survive.</summary>
    private readonly double _turnRad = Math.PI * (random.Next(2) == 0 ? 1 : random.NextDouble());

    private double _bearingRad = Math.Tau * random.NextDouble();
    private (Enu Push, Enu Slip) _shares;
    private double _changeAtS = double.NegativeInfinity;

    public (Enu Push, Enu Slip) Choose(double timeS, in ErrorState east, in ErrorState north)
    {
        bool due = timeS >= _changeAtS;
        _changeAtS = due ? timeS + (_longestHoldS * (0.3 + (0.7 * random.NextDouble()))) : _changeAtS;
        _bearingRad += due ? _turnRad : 0;
        double movingRad = Math.Atan2(north.VelocityMps, east.VelocityMps);
        return _shares = tactic switch
        {
            Tactic.WorstCase => Steepest(east, north),
            Tactic.Pumping => (Towards(movingRad), Towards(movingRad)),
            Tactic.Switching => (Towards(_bearingRad), Towards(_bearingRad)),
            _ => due ? (Any(), Any()) : _shares,
        };
    }

    private static Enu Towards(double bearingRad) => new(Math.Cos(bearingRad), Math.Sin(bearingRad));

    /// <summary>What a disturbance held for one step adds to the predicted error.</summary>
    private static ErrorState Effect(MulticopterMargins margins, double pushMps2, double slipMps)
    {
        var plant = new AxisPlant(margins.Profile);
        return plant.Advance(plant.Advance(default, 0, pushMps2, slipMps, margins.LongestStepS), 0, 0, 0, margins.Profile.DelayS);
    }

    private Enu Any() => Math.Min(1, 2 * random.NextDouble()) * Towards(Math.Tau * random.NextDouble());

    /// <summary>Along the direction that is nearest to the set's boundary.</summary>
    private (Enu Push, Enu Slip) Steepest(in ErrorState east, in ErrorState north)
    {
        var (line, highestM) = (Directions.All[0], 0.0);
        foreach (Enu unit in Directions.All)
        {
            double valueM = law.ValueM(Directions.Along(east, north, unit));
            (line, highestM) = valueM > highestM ? (unit, valueM) : (line, highestM);
        }

        ErrorState state = Directions.Along(east, north, line);
        Enu Uphill(in ErrorState effect) =>
            law.ValueM(AxisPlant.Add(state, 1, effect)) >= law.ValueM(AxisPlant.Add(state, -1, effect)) ? line : -line;
        return (Uphill(_pushed), Uphill(_slipped));
    }
}
