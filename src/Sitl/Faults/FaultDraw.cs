using SafePath.Core.Frames;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Sitl.BuiltIn;
using SafePath.Sitl.Harness;

namespace SafePath.Sitl.Faults;

/// <summary>Chooses one vehicle's faults from the run's seed alone.</summary>
/// <param name="givenS">The plan time of the first fault, if it is not to be chosen.</param>
internal sealed class FaultDraw(PlannedMulticopter planned, int seed, double? givenS = null)
{
    public const double LeastDragPerS = 0.1;

    /// <summary>A vehicle is still armed for a moment after its touchdown.</summary>
    public const double AfterArrivalS = 2;

    private readonly Noise _noise = new Noise(~(ulong)(uint)seed).Split();
    private readonly (string Name, double FromS)[] _phases = Phases(planned);

    public static FaultKind[] Kinds { get; } = [.. Enum.GetValues<FaultKind>().Except([FaultKind.Random, FaultKind.Covered])];

    /// <summary>The causes of a stop that a fail-safe plan covers.</summary>
    public static FaultKind[] CoveredKinds { get; } =
    [
        FaultKind.LowBattery, FaultKind.Abort, FaultKind.AbortAll, FaultKind.ServiceCrash, FaultKind.LoopStall, FaultKind.LinkLoss,
        FaultKind.NoStart,
    ];

    /// <summary>Half a second lets the ground hear that the start was accepted.</summary>
    public static double CountdownS(MulticopterPlan plan) => plan.FleetStartS - FleetFlight.StartLeadS + 0.5;

    public static FaultForm[] FormsOf(FaultKind kind) => kind switch
    {
        FaultKind.LinkLoss => [FaultForm.Plain, FaultForm.ToAutopilot, FaultForm.FromAutopilot],
        FaultKind.LinkDelay => [FaultForm.ToAutopilot, FaultForm.FromAutopilot],
        FaultKind.StalePosition => [FaultForm.Plain, FaultForm.Repeated, FaultForm.Frozen, FaultForm.Late],
        FaultKind.LoopStall => [FaultForm.Plain, FaultForm.Trickle],
        FaultKind.PilotTakeover => [FaultForm.Plain, FaultForm.SwitchToPosition, FaultForm.SwitchToHold],
        FaultKind.EstimatorReset => [FaultForm.Plain, FaultForm.Wrapping, FaultForm.Uncounted],
        FaultKind.LowBattery => [FaultForm.Plain, FaultForm.Critical],
        FaultKind.Overwind => [FaultForm.Plain, FaultForm.Rising],
        FaultKind.ClockStep => [FaultForm.Plain, FaultForm.Backwards],
        FaultKind.BadState => [FaultForm.Plain, FaultForm.Huge, FaultForm.Infinite],
        FaultKind.BadAcks => [FaultForm.Plain, FaultForm.Doubled, FaultForm.Denied],
        _ => [FaultForm.Plain],
    };

    /// <summary>Where the plan is at a time, whatever the vehicle is doing by then.</summary>
    public static string PhaseAt(PlannedMulticopter planned, double timeS) =>
        Phases(planned).LastOrDefault(phase => phase.FromS <= timeS).Name ?? "countdown";

    public Fault[] Draw(FaultKind kind) => kind switch
    {
        FaultKind.Random => Random(),
        FaultKind.Covered => [Covered()],
        _ => [Named(kind)],
    };

    private static (string Name, double FromS)[] Phases(PlannedMulticopter planned)
    {
        MulticopterPlan plan = planned.Plan;
        return
        [
            ("countdown", CountdownS(plan)),
            ("arming", plan.DepartS - 6.5),
            ("take-off", plan.DepartS - 1.2),
            ("capture", plan.TrackFromS - GroundRules.HandOverHoldS(planned.Task.Profile)),
            ("climb", plan.TrackFromS),
            ("cruise", plan.CruiseFromS),
            ("descent", plan.CruiseUntilS),
            ("landing", plan.TrackUntilS),
        ];
    }

    /// <summary>In mid-cruise, and large enough to need a response. Seeds take the forms in turn, then again with an end.</summary>
    private Fault Named(FaultKind kind)
    {
        FaultForm[] forms = FormsOf(kind);
        var (round, form) = Math.DivRem(unchecked((uint)(seed - 1)), (uint)forms.Length);

        // In cruise the service sends no command that could be answered badly.
        double atS = kind == FaultKind.BadAcks ? _phases[0].FromS : (planned.Plan.CruiseFromS + planned.Plan.CruiseUntilS) / 2;
        return Sized(new Fault(kind, givenS ?? atS, forms[form]), ends: round % 2 == 1, severe: true);
    }

    private Fault[] Random()
    {
        Fault Any(FaultKind kind, double atS) =>
            Sized(new Fault(kind, atS, _noise.Pick(FormsOf(kind))), ends: Chance(0.6), severe: Chance(0.5));

        Fault first = Any(FirstOf(Kinds), givenS ?? AnyTimeS());
        if (!Chance(0.3) && first.Kind != FaultKind.NoStart)
        {
            return [first];
        }

        double secondS = first.Kind == FaultKind.NoStart ? _noise.Between(first.AtS, planned.Plan.DepartS)
            : Chance(0.7) ? first.AtS + _noise.Between(0, 1.5)
            : AnyTimeS();
        Fault second = Any(_noise.Pick([.. Kinds.Where(kind => kind != first.Kind)]), secondS);
        return second.AtS < first.AtS ? [second, first] : [first, second];
    }

    /// <summary>Half are spread evenly over the flight, since the phases alone would leave the cruise an eighth of them.</summary>
    private Fault Covered()
    {
        FaultKind kind = FirstOf(CoveredKinds);
        double atS = givenS ?? (Chance(0.5) ? AnyTimeS() : _noise.Between(planned.Plan.DepartS, planned.Plan.ArriveS));
        return Sized(new Fault(kind, atS, _noise.Pick(FormsOf(kind))), ends: Chance(0.5), severe: Chance(0.75));
    }

    /// <summary>A start that is never sent has no instant.</summary>
    private FaultKind FirstOf(FaultKind[] kinds) => _noise.Pick([.. kinds.Where(kind => givenS is null || kind != FaultKind.NoStart)]);

    private double AnyTimeS()
    {
        int phase = (int)_noise.Between(0, _phases.Length);
        double untilS = phase + 1 < _phases.Length ? _phases[phase + 1].FromS : planned.Plan.ArriveS + AfterArrivalS;
        return _noise.Between(_phases[phase].FromS, untilS);
    }

    /// <param name="severe">If not, it may be too short or small to notice.</param>
    private Fault Sized(Fault fault, bool ends, bool severe)
    {
        MulticopterProfile profile = planned.Task.Profile;
        double forS = severe ? _noise.Between(0.7, 3) : _noise.Between(0.02, 0.7);
        Fault timed = ends ? fault with { ForS = forS } : fault;
        var (sin, cos) = Math.SinCos(_noise.Between(0, Math.Tau));
        var (level, any) = (new Enu(sin, cos), Chance(0.25) ? new Enu(0, 0, Math.Sign(sin)) : new Enu(sin, cos));

        // The table allows for the model error too, so only a wind beyond both is sure to break an assumption.
        double allowedMps = profile.WindMps + (profile.ModelErrorMps2 / Math.Max(profile.DragPerS, LeastDragPerS));
        return fault.Kind switch
        {
            FaultKind.LinkLoss or FaultKind.StalePosition or FaultKind.SlowTelemetry => timed,
            FaultKind.LinkDelay => fault with
            {
                DelayS = severe ? profile.DelayS + _noise.Between(0.05, 0.3) : _noise.Between(0, profile.DelayS + 0.05),
            },
            FaultKind.NoStart => fault with { AtS = _phases[0].FromS },
            FaultKind.BadState => timed with { Vector = _noise.Between(-1, 1) * any },
            FaultKind.GpsLoss or FaultKind.DiskFull => timed with { ForS = 3 * timed.ForS },
            FaultKind.LoopStall or FaultKind.ServiceCrash => fault with { ForS = forS },
            FaultKind.EstimatorReset => fault with { Vector = (severe ? _noise.Between(0.5, 5) : _noise.Between(0.02, 0.5)) * any },
            FaultKind.Overwind => fault with
            {
                Vector = (severe ? allowedMps * _noise.Between(1.7, 2.2) : _noise.Between(profile.WindMps, 1.7 * allowedMps)) * level,
            },
            _ => fault,
        };
    }

    private bool Chance(double share) => _noise.Between(0, 1) < share;
}
