using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Feedback;

/// <summary>
/// The paper's centralized and least restrictive methods. The backward set proposes a departure and a law, with a margin.
/// The law's forward set then proves that it is clear and on time, or the margin is raised.
/// </summary>
internal sealed class FeedbackPlanner(Surroundings around, long mostBytes, Action<string>? progress, CancellationToken cancellation)
{
    /// <summary>If margins cost more than this share of the flight, solving again may cost less.</summary>
    private const double FairLoss = 0.05;

    /// <summary>A grid errs by most of a cell where the way forks, which can hide a gap. This takes five times as long.</summary>
    private const double Finer = 5.0 / 3;

    /// <summary>After a failed proof the flight is lengthened by this share, and then by more each time.</summary>
    private const double FirstStepShare = 0.003;

    /// <summary>A wanderer is free only with this many cells more margin than it left with, since it uses up all that it may.</summary>
    private const double WanderCells = 1.5;

    /// <summary>
    /// The forward set grows a little faster than the wind can push, so the backward set is solved for more wind: as much as
    /// covers this share of a cell in a decision.
    /// </summary>
    private static readonly double[] SmearCells = [0.01, 0.05, 0.15, 0.4];

    private FeedbackPlan? _best;
    private Intrusion? _fault;

    private bool _wasLate;
    private double _fairS;
    private int _solves;

    private bool IsFair => _best?.DepartS >= _fairS;

    private bool Wanders => around.Task.Method == PlanningMethod.LeastRestrictive;

    /// <exception cref="RefusalException">The vehicle has no plan.</exception>
    public static FeedbackPlan Plan(
        Surroundings around, GeoPoint origin, long mostBytes, Action<string>? progress, CancellationToken cancellation) =>
        new FeedbackPlanner(around, mostBytes, progress, cancellation).Search() with { Origin = origin };

    private FeedbackPlan Search()
    {
        try
        {
            Solve(new Resolution(around, fineness: 1));
            if (_fault is not null && !IsFair)
            {
                Solve(new Resolution(around, Finer));
            }
        }
        catch (RefusalException) when (_best is not null || _solves > 1)
        {
            // Only a second opinion was refused, so the first stands.
        }

        return _best ?? throw around.Refuse(_fault is null
            ? $"no way to its goal is safe against every disturbance, among {Obstacles(around)}. " +
                "Enlarge the goal, make more room, turn its start towards the open, or lower windMps."
            : $"no law was found whose flights all keep to {_fault.Rule}. Enlarge the goal, make more room, or lower windMps" +
                (around.Task.DepartAfterS is null ? "." : " or departAfterS."));
    }

    /// <summary>Lateness builds up over a flight, and only that is cured by solving again for more wind.</summary>
    private void Solve(Resolution resolution)
    {
        foreach (double smearCells in SmearCells.Skip(Wanders ? 1 : 0))
        {
            _solves++;
            double windMps = around.Task.Profile.WindMps + (smearCells * resolution.Lattice.CellM / resolution.DecisionS);
            RequireAuthority(around, windMps, resolution.TurnErrorRadS);
            var values = new ValueHistory(around, resolution, windMps, mostBytes, cancellation);
            if (values.PeriodsNeeded(0, 1, _best?.DepartS ?? double.NegativeInfinity) is not { } fewest)
            {
                return;
            }

            RequireTime(around, values.DepartS(fewest));
            (_fairS, _wasLate) = (values.DepartS((int)((1 + FairLoss) * fewest)), false);
            _fault ??= new Intrusion(Trial.Deadline, 0);
            TryMargins(resolution, values);
            if (IsFair || !_wasLate)
            {
                return;
            }
        }
    }

    /// <summary>Raises the margin until a departure is proved, or would be no better than the one in hand.</summary>
    private void TryMargins(Resolution resolution, ValueHistory values)
    {
        double cellM = resolution.Lattice.CellM, wantedM = 0, marginM = 0, stepShare = FirstStepShare;
        double afterS = _best?.DepartS ?? (around.Task.DepartAfterS - 1e-9) ?? double.NegativeInfinity;
        int periods = 0;
        for (; values.PeriodsNeeded(wantedM, periods + 1, afterS) is { } needed; stepShare *= 1.3)
        {
            // Time that costs little is given freely, but only for as long as it buys margin: a gap in traffic closes again.
            int most = Math.Max(needed, (int)(periods * (1 + stepShare)));
            periods = Enumerable.Range(needed, most - needed + 1).Where(count => values.DepartS(count) > afterS).MaxBy(values.MarginM);
            marginM = values.MarginM(periods);
            if (Try(resolution, values, periods, marginM + (WanderCells * cellM)) is not { } fault)
            {
                return;
            }

            wantedM = marginM + Math.Clamp(fault.DepthM, Math.Max(cellM, marginM) / 8, Math.Max(cellM, marginM) / 2);
        }

        // Where the start has no more margin to give, a wanderer can still be called to order sooner.
        for (marginM += WanderCells * cellM; Wanders && periods > 0 && _best is null && marginM < around.Task.GoalRadiusM; marginM *= 1.5)
        {
            Try(resolution, values, periods, 1.5 * marginM);
        }
    }

    private Intrusion? Try(Resolution resolution, ValueHistory values, int periods, double freeMarginM)
    {
        var trial = new Trial(around, resolution, values, periods, Wanders ? freeMarginM : double.PositiveInfinity);
        progress?.Invoke($"Vehicle {around.Task.Id}: following every flight that leaves at {trial.DepartS:0.###} s");
        if (trial.Run(mostBytes, cancellation) is not { } fault)
        {
            _best = trial.Plan();
            return null;
        }

        _wasLate |= fault.Rule == Trial.Deadline;
        return _fault = fault;
    }

    private static string Obstacles(Surroundings around) =>
        string.Join(", ", around.Barriers.Select(barrier => barrier.Name).Concat(around.Hazards.Select(hazard => hazard.Name)).Distinct());

    private static void RequireAuthority(Surroundings around, double windMps, double turnErrorRadS)
    {
        UnicycleProfile profile = around.Task.Profile;
        if (windMps >= profile.Limits.MaxSpeedMps)
        {
            throw around.Refuse($"wind of {profile.WindMps} m/s leaves it no headway at its top speed of " +
                $"{profile.Limits.MaxSpeedMps} m/s. Lower windMps.");
        }

        if (profile.Limits.TurnRateRadS * profile.ControlPeriodS > 1)
        {
            throw around.Refuse("it can turn by more than a radian in one control period, too far for a law to be followed. " +
                $"Shorten controlPeriodS to {0.95 / profile.Limits.TurnRateRadS:G2} s or less, or lower turnRateRadS.");
        }

        if (turnErrorRadS >= profile.Limits.TurnRateRadS)
        {
            throw around.Refuse($"a turn error of {profile.TurnErrorRadS} rad/s leaves too little of its turn rate of " +
                $"{profile.Limits.TurnRateRadS} rad/s to steer with. Lower turnErrorRadS.");
        }
    }

    private static void RequireTime(Surroundings around, double departS)
    {
        if (around.Task.DepartAfterS is { } afterS && afterS > departS + 1e-9)
        {
            throw around.Refuse($"its departAfterS of {afterS} is at least {afterS - departS:0.###} s too late to arrive by " +
                $"{around.Task.ArriveByS} against every disturbance. Lower departAfterS or raise arriveByS.");
        }
    }
}
