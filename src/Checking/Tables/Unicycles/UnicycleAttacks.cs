using SafePath.Checking.Margins;
using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Verification;

namespace SafePath.Checking.Tables.Unicycles;

/// <summary>
/// Flights of the real <see cref="UnicycleTracker"/> in absolute terms, with uneven steps and poses rounded to single precision.
/// The law knows nothing of the reference's future, so the adversary makes the reference up as it goes.
/// </summary>
internal static class UnicycleAttacks
{
    private const int Flights = 24;
    private const int Steps = 4000;

    public static AttackResult Run(UnicycleTable table, CancellationToken cancellation) =>
        AttackResult.Of(Flights, Steps * table.Profile.ControlPeriodS, seed => Fly(table, seed), cancellation);

    private static (double WorstErrorM, string? Failure) Fly(UnicycleTable table, int seed)
    {
        var random = new Random(seed);
        var margins = new UnicycleMargins(table.Profile);
        var adversary = new UnicycleAdversary((Tactic)(seed % 4), table.Law, margins, random);
        double farM = Math.Max(0, (margins.SinglePrecisionRangeM / 2) - table.BoundM) * random.NextDouble();
        var reference = new Pose(farM, 0, Math.Tau * random.NextDouble());
        Pose vehicle = seed % 8 < 4 ? reference : NearBoundary(table.Law, reference, random);
        double worstM = 0;
        string? failure = null;
        for (int step = 0; step < Steps; step++)
        {
            var tracker = new UnicycleTracker(table, new ArcPath(0, reference, [new Leg(1, default)]));
            var (command, membership) = tracker.Step(0, Rounded(vehicle));

            // A third of the flights each: the shortest steps, the longest, and any mix.
            double share = (seed % 3) switch { 0 => 0, 1 => 1, _ => random.NextDouble() };
            double stepS = double.Lerp(margins.ShortestStepS, margins.LongestStepS, share), firstS = stepS * random.NextDouble();
            foreach (double partS in (ReadOnlySpan<double>)[firstS, stepS - firstS])
            {
                var (steering, windMps, turnErrorRadS) = adversary.Choose(reference, vehicle, partS);
                reference = reference.After(steering, partS);
                vehicle = vehicle.After(command with { TurnRateRadS = command.TurnRateRadS + turnErrorRadS }, partS, windMps);
                worstM = Math.Max(worstM, (vehicle.PositionM - reference.PositionM).Length);
            }

            string? fault = worstM > table.BoundM ? $"exceeded the bound with an error of {Figures.Text(worstM)} m"
                : membership != SetMembership.Inside ? "left the set"
                : !Allows(table.Profile.Limits, command) ? "commanded more than the profile's limits"
                : null;
            failure ??= fault is null ? null : $"Attack flight {seed} ({adversary.Tactic}) {fault} in step {step}.";
        }

        return (worstM, failure);
    }

    private static Pose Rounded(Pose pose) => new((float)pose.EastM, (float)pose.NorthM, (float)PoseError.Wrap(pose.AngleRad));

    private static bool Allows(UnicycleLimits limits, Steering command) =>
        command.SpeedMps >= limits.MinSpeedMps && command.SpeedMps <= limits.MaxSpeedMps
        && Math.Abs(command.TurnRateRadS) <= limits.TurnRateRadS;

    /// <summary>The outermost of a few random states that are still in the set once rounded.</summary>
    private static Pose NearBoundary(UnicycleLaw law, Pose reference, Random random)
    {
        double Within(double extent) => extent * ((2 * random.NextDouble()) - 1);
        var (start, highestM) = (reference, 0.0);
        for (int attempt = 0; attempt < 200; attempt++)
        {
            Enu offsetM = law.Settings.LevelM * new Enu(Within(1), Within(1));
            Pose pose = Rounded(new Pose(
                reference.EastM + offsetM.East, reference.NorthM + offsetM.North, reference.AngleRad + Within(law.Grid.Extent.AngleRad)));
            double valueM = law.Grid.ValueM(PoseError.Between(reference, pose));
            (start, highestM) = valueM > highestM && valueM <= law.Settings.LevelM ? (pose, valueM) : (start, highestM);
        }

        return start;
    }
}
