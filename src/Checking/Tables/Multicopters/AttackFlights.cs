using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;

namespace SafePath.Checking.Tables.Multicopters;

/// <summary>
/// Long flights of the real <see cref="Tracker"/> along references that use the plan's limits in full, with a true delay line,
/// uneven steps and the disturbance at its limit.
/// </summary>
internal static class AttackFlights
{
    private const int Flights = 160;
    private const double FlightS = 60;

    public static AttackResult Run(MulticopterTable table, CancellationToken cancellation)
    {
        var margins = new MulticopterMargins(table.Profile);
        return AttackResult.Of(Flights, FlightS, seed => Fly(table, margins, seed), cancellation);
    }

    private static (double WorstErrorM, string? Failure) Fly(MulticopterTable table, MulticopterMargins margins, int seed)
    {
        var random = new Random(seed);
        var tactic = (Tactic)(seed % 4);
        MulticopterProfile profile = table.Profile;
        Trajectory reference = Slalom(profile, random);
        var tracker = new Tracker(table, reference);
        var adversary = new Adversary(tactic, table.Law, margins, random);
        var (eastStart, northStart) = StartInSet(profile, table.Law, random);
        var (east, north) = (new AttackedAxis(profile, eastStart), new AttackedAxis(profile, northStart));
        double worstM = 0;
        string? failure = null;
        for (double timeS = 0; timeS < FlightS;)
        {
            var positionM = new Enu(east.State.PositionM, north.State.PositionM);
            double errorM = (positionM - reference.At(timeS).PositionM).HorizontalLength;
            TrackingCommand command = tracker.Step(timeS, positionM, new Enu(east.State.VelocityMps, north.State.VelocityMps));
            worstM = Math.Max(worstM, errorM);
            string? fault = errorM > table.BoundM ? $"exceeded the bound with an error of {errorM:0.000} m"
                : command.Membership != SetMembership.Inside ? "left the set"
                : command.AccelMps2.Length > margins.HorizontalThrustMps2 + 1e-6 ? "commanded more than the tilt limit"
                : null;
            failure ??= fault is null ? null : $"Attack flight {seed} ({tactic}) {fault} at {timeS:0.00} s.";

            // A third of the flights each: even steps, the longest steps, and any mix.
            double share = (seed % 3) switch { 0 => 0.5, 1 => 1, _ => random.NextDouble() };
            double nextS = timeS + double.Lerp(margins.ShortestStepS, margins.LongestStepS, share);
            var (push, slip) = adversary.Choose(timeS, tracker.Predicted.East, tracker.Predicted.North);
            east.Advance(timeS, nextS, command.AccelMps2.East, push.East, slip.East);
            north.Advance(timeS, nextS, command.AccelMps2.North, push.North, slip.North);
            timeS = nextS;
        }

        return (worstM, failure);
    }

    /// <summary>Changes from one velocity to another as fast as the limits allow, mostly at top speed.</summary>
    private static Trajectory Slalom(MulticopterProfile profile, Random random)
    {
        ReferenceLimits limits = profile.Plan;

        // Feed-forward reads ahead, so the reference must rest for that long first, as it does in the hand-over hover.
        double timeS = profile.DelayS + profile.LagS + profile.ControlPeriodS;
        List<Knot> knots = [new(0, default), new(timeS, default)];
        Enu velocityMps = default;
        while (timeS < 2 * FlightS)
        {
            var (sin, cos) = Math.SinCos(random.Next(8) * Math.PI / 4);
            Enu changeMps = (limits.SpeedMps * Math.Min(1, 3 * random.NextDouble()) * new Enu(sin, cos)) - velocityMps;
            if (changeMps.Length < 1e-3)
            {
                continue;
            }

            double peakMps2 = Math.Min(limits.AccelMps2, Math.Sqrt(changeMps.Length * limits.JerkMps3));
            double rampS = peakMps2 / limits.JerkMps3, holdS = (changeMps.Length / peakMps2) - rampS;
            Enu accelMps2 = peakMps2 / changeMps.Length * changeMps;
            knots.Add(new Knot(timeS += rampS, accelMps2));
            if (holdS > 1e-6)
            {
                knots.Add(new Knot(timeS += holdS, accelMps2));
            }

            knots.Add(new Knot(timeS += rampS, default));
            velocityMps += changeMps;
        }

        return new Trajectory(default, knots);
    }

    /// <summary>The outermost of a few random states, so that flights begin near the boundary.</summary>
    private static (ErrorState East, ErrorState North) StartInSet(MulticopterProfile profile, TrackingLaw law, Random random)
    {
        var plant = new AxisPlant(profile);
        ErrorState Any() => law.Settings.Firm.Unskewed(new(
            law.Settings.LevelM * ((2 * random.NextDouble()) - 1), law.Grid.Extent.VelocityMps * ((2 * random.NextDouble()) - 1), 0));
        ErrorState Ahead(ErrorState state) => plant.Advance(state, 0, 0, 0, profile.DelayS);
        var (start, highestM) = (default((ErrorState, ErrorState)), 0.0);
        for (int attempt = 0; attempt < 200; attempt++)
        {
            var (east, north) = (Any(), Any());

            // The set speaks of one delay later, so the start itself must be within the bound too.
            double valueM = Math.Max(law.ValueM(Ahead(east), Ahead(north)), double.Hypot(east.PositionM, north.PositionM));
            (start, highestM) = valueM > highestM && valueM < 0.9999 * law.Settings.LevelM ? ((east, north), valueM) : (start, highestM);
        }

        return start;
    }

    /// <summary>One axis of the attacked vehicle, in absolute terms and not as an error.</summary>
    private sealed class AttackedAxis(MulticopterProfile profile, ErrorState start)
    {
        private readonly AxisPlant _plant = new(profile);
        private readonly Queue<(double ActsFromS, double CommandMps2)> _delayed = new();
        private double _actingMps2;

        public ErrorState State { get; private set; } = start;

        public void Advance(double timeS, double untilS, double commandMps2, double pushShare, double slipShare)
        {
            double pushMps2 = pushShare * MulticopterMargins.SteadyDisturbanceMps2(profile);
            double slipMps = slipShare * profile.PositionRateErrorMps;
            _delayed.Enqueue((timeS + profile.DelayS, commandMps2));
            while (_delayed.TryPeek(out var next) && next.ActsFromS <= untilS)
            {
                State = _plant.Advance(State, _actingMps2, pushMps2, slipMps, next.ActsFromS - timeS);
                (timeS, _actingMps2) = _delayed.Dequeue();
            }

            State = _plant.Advance(State, _actingMps2, pushMps2, slipMps, untilS - timeS);
        }
    }
}
